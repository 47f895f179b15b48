package tableau

import (
	"strconv"
	"strings"
)

// nameSet hands out names that differ from all those it holds. It ignores letter case, as some
// file formats do.
type nameSet map[string]bool

func (s nameSet) has(name string) bool { return s[strings.ToLower(name)] }

func (s nameSet) take(name string) string {
	s[strings.ToLower(name)] = true
	return name
}

// fresh takes the first of the names that is unused, or else the last with a number added.
func (s nameSet) fresh(names ...string) string {
	for _, name := range names {
		if !s.has(name) {
			return s.take(name)
		}
	}
	for k := 2; ; k++ {
		if name := names[len(names)-1] + "_" + strconv.Itoa(k); !s.has(name) {
			return s.take(name)
		}
	}
}

// series takes n names such as s1, s2, …. They share the first stem with which all n are unused.
func (s nameSet) series(n int, stems ...string) []string {
	names := make([]string, 0, n)
	for stem := stems[0]; len(names) < n; {
		name := stem + strconv.Itoa(len(names)+1)
		switch {
		case !s.has(name):
			names = append(names, name)
		case len(stems) > 1:
			stems = stems[1:]
			stem, names = stems[0], names[:0]
		default:
			stem, names = stem+"_", names[:0]
		}
	}
	for _, name := range names {
		s.take(name)
	}
	return names
}

func (m *Model) variableNames() nameSet {
	s := nameSet{}
	for _, v := range m.Vars {
		s.take(v.Name)
	}
	return s
}

func (m *Model) allNames() nameSet {
	s := m.variableNames()
	s.take(m.ObjectiveName)
	for _, r := range m.Rows {
		s.take(r.Name)
	}
	return s
}

// Symbol returns the first of the given names that the model does not use, or else a variant of the
// last. It is for letters such as w and M that an explanation brings in.
func (m *Model) Symbol(names ...string) string { return m.allNames().fresh(names...) }
