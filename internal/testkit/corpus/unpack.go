package corpus

import (
	"compress/gzip"
	"errors"
	"io"
	"os"
	"strings"
)

// Unpack writes the model's text, uncompressed, to the file at path.
func (m Model) Unpack(path string) error {
	source, err := os.Open(m.Path)
	if err != nil {
		return err
	}
	defer source.Close()
	var text io.Reader = source
	if strings.HasSuffix(m.Path, ".gz") {
		if text, err = gzip.NewReader(source); err != nil {
			return err
		}
	}
	target, err := os.Create(path)
	if err != nil {
		return err
	}
	_, err = io.Copy(target, text)
	return errors.Join(err, target.Close())
}
