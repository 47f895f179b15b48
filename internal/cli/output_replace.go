package cli

import (
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// replaceFile writes the file target all or nothing, keeping the permissions of an old one. Errors call it
// path, as the user does.
func replaceFile(path, target string, write func(io.Writer) error) error {
	r := &replacement{
		path:      path,
		target:    target,
		temporary: filepath.Join(filepath.Dir(target), fmt.Sprintf(".simplex-%016x.tmp", rand.Uint64())),
	}
	defer cleanUpAtSignal()()
	// A trial finds a folder that cannot be written before write has spent any time.
	if err := r.create(); err != nil {
		return err
	}
	r.discard()
	defer r.discard()
	if err := writeBuffered(r, write); err != nil {
		return err
	}
	return r.commit()
}

// A replacement is a temporary file that is to take the place of another. It exists only from the first
// write, so that even a process that is killed in a long solve leaves nothing behind.
type replacement struct {
	path, target, temporary string
	file                    *os.File
}

// create makes the temporary file, unless it is there.
func (r *replacement) create() (err error) {
	if r.file != nil {
		return nil
	}
	process.Lock()
	defer process.Unlock()
	// Unlike os.CreateTemp, this leaves the permissions of a new file to the umask.
	if r.file, err = os.OpenFile(r.temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
		return cannotWrite(r.path, err)
	}
	process.temporary[r.file] = true
	if old, err := os.Stat(r.target); err == nil {
		_ = r.file.Chmod(old.Mode().Perm()) // Some file systems have no permissions.
	}
	return nil
}

func (r *replacement) Write(text []byte) (int, error) {
	if err := r.create(); err != nil {
		return 0, err
	}
	n, err := r.file.Write(text)
	if err != nil {
		err = cannotWrite(r.path, err)
	}
	return n, err
}

// commit puts the temporary file in the place of the target.
func (r *replacement) commit() error {
	if err := r.create(); err != nil {
		return err
	}
	err := r.file.Close()
	if err == nil {
		err = os.Rename(r.temporary, r.target)
	}
	if err != nil {
		return cannotWrite(r.path, err)
	}
	return nil
}

// discard removes the temporary file, if it is still there.
func (r *replacement) discard() {
	process.Lock()
	defer process.Unlock()
	if r.file != nil {
		closeAndRemove(r.file)
		delete(process.temporary, r.file)
		r.file = nil
	}
}

// closeAndRemove does so in that order, since Windows cannot remove an open file.
func closeAndRemove(file *os.File) {
	file.Close()
	os.Remove(file.Name())
}
