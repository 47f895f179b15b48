package format

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/simplex/simplex/internal/format/scan"
)

// beside returns the scan.Source.Beside of the model at a path. The other files have the same limit on size.
func beside(ctx context.Context, path string, maxSize int64) func(extension string) ([]byte, error) {
	stem := withoutArchive(path)
	stem = strings.TrimSuffix(stem, filepath.Ext(stem))
	return func(extension string) ([]byte, error) {
		info, err := os.Stat(stem + extension)
		if errors.Is(err, fs.ErrNotExist) || err == nil && !info.Mode().IsRegular() {
			return nil, nil
		}
		file, err := os.Open(stem + extension)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		src, err := scan.Open(ctx, file, file.Name(), maxSize)
		if err != nil {
			return nil, err
		}
		defer src.Close()
		doc, err := src.Document()
		if err != nil {
			return nil, err
		}
		return doc.Text, nil
	}
}
