package api

import (
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/simplex/simplex/internal/testkit/testenv"
)

const module = "github.com/simplex/simplex"

var add = flag.Bool("add", false, "add what is newly exported to api.txt")

// TestListing fails on any difference. The flag -add accepts additions only: a line can leave the listing
// only by hand, since that breaks the programs which use it.
func TestListing(t *testing.T) {
	path := filepath.Join(testenv.Root(t), "api.txt")
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	listed := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	var exported []string
	for _, pkg := range publicPackages(t) {
		exported = append(exported, describe(pkg)...)
	}
	for _, line := range listed {
		if !slices.Contains(exported, line) {
			t.Errorf("removed or changed, which breaks its users: %s", line)
		}
	}
	if *add && !t.Failed() {
		if err := os.WriteFile(path, []byte(strings.Join(exported, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
		return
	}
	for _, line := range exported {
		if !slices.Contains(listed, line) {
			t.Errorf("not in api.txt; if it is meant to stay for good, run go test ./internal/testkit/api -add: %s", line)
		}
	}
}

// publicPackages loads each package that another module can import.
func publicPackages(t *testing.T) (packages []*types.Package) {
	out, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{if ne .Name "main"}}{{.ImportPath}} {{.Dir}}{{end}}`, module+"/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		file, err := exec.CommandContext(t.Context(), "go", "list", "-export", "-f", "{{.Export}}", path).Output()
		if err != nil {
			return nil, err
		}
		return os.Open(strings.TrimSpace(string(file)))
	})
	for line := range strings.Lines(string(out)) {
		path, dir, _ := strings.Cut(strings.TrimSpace(line), " ")
		if strings.Contains(path, "/internal/") {
			continue
		}
		// Reading the folder tells go test to forget a cached result when a file in it changes.
		if _, err := os.ReadDir(dir); err != nil {
			t.Fatal(err)
		}
		pkg, err := compiled.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		packages = append(packages, pkg)
	}
	return packages
}

// describe returns a line for each thing that a program can depend on.
func describe(pkg *types.Package) (lines []string) {
	short := strings.NewReplacer(module, "simplex")
	say := func(format string, args ...any) {
		lines = append(lines, short.Replace(pkg.Path()+": "+fmt.Sprintf(format, args...)))
	}
	spell := func(t types.Type) string { return types.TypeString(withoutNames(t), types.RelativeTo(pkg)) }
	for _, name := range pkg.Scope().Names() {
		if !token.IsExported(name) {
			continue
		}
		switch object := pkg.Scope().Lookup(name).(type) {
		case *types.Const:
			say("const %s %s = %v", name, spell(object.Type()), object.Val())
		case *types.Var:
			say("var %s %s", name, spell(object.Type()))
		case *types.Func:
			say("func %s%s", name, strings.TrimPrefix(spell(object.Type()), "func"))
		case *types.TypeName:
			t := object.Type()
			if fields, ok := t.Underlying().(*types.Struct); ok {
				say("type %s struct", name)
				if types.Comparable(t) {
					say("type %s is comparable", name)
				}
				for field := range fields.Fields() {
					if field.Exported() {
						say("field %s.%s %s", name, field.Name(), spell(field.Type()))
					}
				}
			} else {
				say("type %s %s", name, spell(t.Underlying()))
			}
			for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
				if f := method.Obj().(*types.Func); f.Exported() {
					say("method (%s) %s%s", spell(f.Signature().Recv().Type()), f.Name(), strings.TrimPrefix(spell(f.Type()), "func"))
				}
			}
		}
	}
	return lines
}

// withoutNames drops the names of a function's parameters and results, which no caller depends on.
func withoutNames(t types.Type) types.Type {
	f, ok := t.(*types.Signature)
	if !ok || f.TypeParams() != nil {
		return t
	}
	strip := func(tuple *types.Tuple) *types.Tuple {
		var vars []*types.Var
		for v := range tuple.Variables() {
			vars = append(vars, types.NewParam(token.NoPos, nil, "", withoutNames(v.Type())))
		}
		return types.NewTuple(vars...)
	}
	return types.NewSignatureType(nil, nil, nil, strip(f.Params()), strip(f.Results()), f.Variadic())
}
