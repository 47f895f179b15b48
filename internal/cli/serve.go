package cli

import (
	"errors"
	"fmt"
	"net"
	"os"
	"os/signal"
	"strconv"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/simplex/simplex/internal/workbench/server"
)

func init() { register(newServeCommand) }

// defaultAddress has a fixed port, so that a link works on anyone's machine and on another day.
const defaultAddress = "127.0.0.1:8947"

type serveCommand struct {
	address string
	hosts   []string
}

func newServeCommand() *cobra.Command {
	var c serveCommand
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Run the workbench, to edit, solve and step through models in a browser",
		Long: "Serve prints the URL of the workbench and runs it until Ctrl-C. The page has an editor, the answer\n" +
			"with its sensitivity, and the tableaux beside a picture of the region. It loads nothing from elsewhere.",
		Example: "  simplex serve\n" +
			"  simplex serve --addr 0.0.0.0:8947    # for a class on the same network",
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) > 0 {
				return usageError(cmd, errors.New("it takes no arguments; drop a model file on the page"))
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, _ []string) error { return c.run(cmd) },
	}
	cmd.Flags().StringVar(&c.address, "addr", defaultAddress, "listen at `HOST:PORT`; port 0 takes any that is free")
	cmd.Flags().StringSliceVar(&c.hosts, "allow-host", nil, "also answer to these host `NAMES`, as behind a proxy")
	return cmd
}

func (c *serveCommand) run(cmd *cobra.Command) error {
	host, port, err := net.SplitHostPort(c.address)
	if _, badPort := strconv.ParseUint(port, 10, 16); err != nil || badPort != nil {
		return usageError(cmd, fmt.Errorf("--addr takes a host and a port, such as %s, not %q", defaultAddress, c.address))
	}
	listener, err := net.Listen("tcp", c.address)
	if err != nil && !cmd.Flags().Changed("addr") {
		fmt.Fprintf(cmd.ErrOrStderr(), "Port %s is taken, so this workbench has another.\n", port)
		listener, err = net.Listen("tcp", net.JoinHostPort(host, "0"))
	}
	if err != nil {
		return fmt.Errorf("%s: %w; choose another address with --addr", cmd.CommandPath(), err)
	}
	defer listener.Close()
	bound := listener.Addr().(*net.TCPAddr)
	if bound.IP.IsUnspecified() {
		host = "localhost"
	}
	hosts := []string{host}
	for _, name := range c.hosts {
		if bare, _, err := net.SplitHostPort(name); err == nil {
			name = bare
		}
		hosts = append(hosts, name)
	}
	if !bound.IP.IsLoopback() {
		fmt.Fprintln(cmd.ErrOrStderr(), "Anyone who can reach this machine can use the workbench, at its address or by its name.")
		if name, err := os.Hostname(); err == nil {
			hosts = append(hosts, name, strings.TrimSuffix(name, ".local")+".local")
		}
	}
	ctx, release := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	defer release()
	fmt.Fprintf(cmd.OutOrStdout(), "http://%s/\n", net.JoinHostPort(host, strconv.Itoa(bound.Port)))
	fmt.Fprintln(cmd.ErrOrStderr(), "Open this link in a browser. Ctrl-C stops the workbench.")
	return server.Serve(ctx, listener, hosts, cmd.ErrOrStderr())
}
