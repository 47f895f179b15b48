// Package layout has only a test, which holds the direction of the imports between packages.
package layout
