package workbench

import (
	"embed"
	"io/fs"
	"strings"

	"github.com/simplex/simplex/internal/classroom/document"
	"github.com/simplex/simplex/internal/classroom/plot"
)

//go:embed assets examples
var embedded embed.FS

// Files returns the parts of the page, by their paths from the folder of index.html. The scripts and the style
// sheets of the classroom lie among its own.
func Files() map[string][]byte {
	files := map[string][]byte{"assets/lesson.css": []byte(document.CSS), "api/examples": asJSON(examples())}
	for _, source := range []embed.FS{plot.Assets, embedded} {
		names, _ := fs.Glob(source, "assets/*") // The pattern is sound, and the files are part of the program.
		for _, name := range names {
			files[name], _ = source.ReadFile(name)
		}
	}
	files["index.html"] = files["assets/index.html"]
	for _, name := range []string{"index.html", "page.html", "page.js"} {
		delete(files, "assets/"+name)
	}
	return files
}

type example struct {
	Title string `json:"title"`
	Model string `json:"model"`
}

// examples returns the models of the page's menu. The first line of each file is its title.
func examples() (list []example) {
	names, _ := fs.Glob(embedded, "examples/*.txt")
	for _, name := range names {
		data, _ := embedded.ReadFile(name)
		title, model, _ := strings.Cut(string(data), "\n")
		list = append(list, example{strings.Trim(title, "# \r"), model})
	}
	return list
}
