package server

import (
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

// A guard keeps other sites from using the workbench through a visitor's browser. It holds the host
// names that the user has vouched for.
//
// A site that sends a request here names itself in Origin. One that has its own name resolve to this
// machine passes for the same origin, but then that name is in Host.
type guard []string

// objection tells why the request is not admitted, or returns "".
func (g guard) objection(r *http.Request) string {
	local, _ := r.Context().Value(http.LocalAddrContextKey).(net.Addr)
	if !g.knows(r.Host, local) {
		return "The workbench does not answer to this host name. " +
			"Use the address that `simplex serve` printed, or start it with --allow-host NAME."
	}
	for _, origin := range r.Header["Origin"] {
		// A proxy in front may have added TLS.
		if !strings.EqualFold(origin, "http://"+r.Host) && !strings.EqualFold(origin, "https://"+r.Host) {
			return "The workbench answers only its own page."
		}
	}
	return ""
}

// knows ignores the port, which a tunnel may change.
func (g guard) knows(host string, local net.Addr) bool {
	name := (&url.URL{Host: host}).Hostname()
	if ip, err := netip.ParseAddr(name); err == nil {
		reached, ok := local.(*net.TCPAddr)
		if ip.IsLoopback() || ok && ip.Unmap() == reached.AddrPort().Addr().Unmap().WithZone("") {
			return true
		}
	}
	isName := func(known string) bool { return known != "" && strings.EqualFold(known, name) }
	return isName("localhost") || slices.ContainsFunc(g, isName)
}
