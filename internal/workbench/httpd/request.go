package httpd

import (
	"bufio"
	"bytes"
	"io"
	"net"
	"net/textproto"
	"net/url"
	"strconv"
	"strings"
)

// maxHead is the most bytes of a request before its body.
const maxHead = 64 << 10

// The methods in use.
const (
	Get  = "GET"
	Head = "HEAD"
	Post = "POST"
)

// Request is what a client asks for.
type Request struct {
	Method, Path string
	Query        url.Values
	// Header has exactly one Host.
	Header textproto.MIMEHeader
	// Local is the address at which the request arrived.
	Local net.Addr
	Body  []byte

	length int64
}

// readHead reads a request up to its body, or returns a refusal.
func readHead(in *bufio.Reader) (*Request, *Response) {
	var head []byte
	for !bytes.HasSuffix(head, []byte("\n\r\n")) && !bytes.HasSuffix(head, []byte("\n\n")) {
		c, err := in.ReadByte()
		if err != nil || len(head) == 0 && (c < 'A' || c > 'Z') {
			return nil, Refusal(BadRequest, "This is not a whole request in plain HTTP.")
		}
		if head = append(head, c); len(head) > maxHead {
			return nil, Refusal(HeadTooLarge, "The head of the request is over the limit of 64 KiB.")
		}
	}
	r := parseHead(head)
	switch {
	case r == nil:
		return nil, Refusal(BadRequest, "The request is malformed.")
	case r.Header["Transfer-Encoding"] != nil:
		return r, Refusal(LengthRequired, "Send the body with a Content-Length.")
	}
	return r, nil
}

// parseHead returns nil if the head is malformed or ambiguous.
func parseHead(head []byte) *Request {
	lines := textproto.NewReader(bufio.NewReader(bytes.NewReader(head)))
	first, _ := lines.ReadLine() // The head ends in a line break.
	words := strings.Split(first, " ")
	if len(words) != 3 || strings.Trim(words[0], "ABCDEFGHIJKLMNOPQRSTUVWXYZ") != "" ||
		!strings.HasPrefix(words[1], "/") || words[2] != "HTTP/1.1" && words[2] != "HTTP/1.0" {
		return nil
	}
	target, err := url.ParseRequestURI(words[1])
	if err != nil {
		return nil
	}
	r := &Request{Method: words[0], Path: target.Path}
	if r.Query, err = url.ParseQuery(target.RawQuery); err != nil {
		return nil
	}
	if r.Header, err = lines.ReadMIMEHeader(); err != nil || len(r.Header["Host"]) != 1 {
		return nil
	}
	for name := range r.Header {
		if strings.Contains(name, " ") {
			return nil
		}
	}
	if lengths := r.Header["Content-Length"]; lengths != nil {
		length, err := strconv.ParseUint(lengths[0], 10, 63)
		if err != nil || len(lengths) > 1 {
			return nil
		}
		r.length = int64(length)
	}
	return r
}

// readBody reads the body, or returns a refusal. It takes memory only for what arrives.
func (r *Request) readBody(in io.Reader, out io.Writer) *Response {
	if strings.EqualFold(r.Header.Get("Expect"), "100-continue") {
		_, _ = io.WriteString(out, "HTTP/1.1 100 Continue\r\n\r\n") // If this fails, so does the reading.
	}
	r.Body, _ = io.ReadAll(io.LimitReader(in, r.length)) // An error leaves the body short.
	if int64(len(r.Body)) < r.length {
		return Refusal(BadRequest, "The body is shorter than its Content-Length.")
	}
	return nil
}
