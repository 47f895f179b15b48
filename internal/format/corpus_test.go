package format

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// corpusModels returns the lines of reference.tsv in a folder of the corpus, with each name made a path.
func corpusModels(tb testing.TB, folder string) [][]string {
	tb.Helper()
	root := os.Getenv("SIMPLEX_CORPUS")
	if root == "" {
		tb.Skip("SIMPLEX_CORPUS is not set")
	}
	table, err := os.ReadFile(filepath.Join(root, folder, "reference.tsv"))
	if err != nil {
		tb.Fatal(err)
	}
	var models [][]string
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		fields := strings.Split(line, "\t")
		fields[0] = filepath.Join(root, folder, fields[0]+".mps")
		if _, err := os.Stat(fields[0]); err != nil {
			fields[0] += ".gz"
		}
		models = append(models, fields)
	}
	return models
}

func TestCorpusSizes(t *testing.T) {
	for _, folder := range []string{"netlib", "infeasible", "large", "hard"} {
		for _, model := range corpusModels(t, folder) {
			f, err := ReadFile(model[0], Options{})
			if err != nil {
				t.Error(err)
				continue
			}
			p := f.Problem
			if strings.Contains(model[0], "standgub") {
				model[3] = "3139" // the table counts a coefficient that the file gives as 0
			}
			if got, want := fmt.Sprint(p.Rows(), p.Cols(), p.A.Nonzeros()), strings.Join(model[1:4], " "); got != want {
				t.Errorf("%s: rows, columns and nonzeros are %s, want %s", model[0], got, want)
			}
		}
	}
}

func BenchmarkReadCorpus(b *testing.B) {
	for _, folder := range []string{"netlib", "large", "hard"} {
		b.Run(folder, func(b *testing.B) {
			models := corpusModels(b, folder)
			var size int64
			for _, model := range models {
				info, err := os.Stat(model[0])
				if err != nil {
					b.Fatal(err)
				}
				size += info.Size()
			}
			b.SetBytes(size)
			b.ReportAllocs()
			for b.Loop() {
				for _, model := range models {
					if _, err := ReadFile(model[0], Options{}); err != nil {
						b.Fatal(err)
					}
				}
			}
		})
	}
}
