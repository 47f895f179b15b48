// Package api has only a test, which holds the exported API of the module against the listing in api.txt.
package api
