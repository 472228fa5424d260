// Package store owns a result folder: the finished runs kept in it, and the
// record of which files there are softhit's to replace.
//
//	softhit-store/COMMAND.json              the Plan
//	softhit-store/earlier-COMMAND-ID.json   a plan that another has replaced, or may replace
//	softhit-store/runs/COMMAND-HASH-R.json  replication R of the point with that hash
//	softhit-store/runs/COMMAND-HASH-R.*     its replay sample (sketch.json) and detail
//	softhit-store/written/*.json            the published files, with their hashes
//	softhit-store/tmp/                      files being written
//
// Every file appears by a rename, so any number of processes may share a folder
// without a lock. Nothing is synced to disk: each record checks itself, and one
// that a power cut damaged counts as missing.
package store

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"sync"
	"time"

	"github.com/softhit-sim/softhit/internal/input"
)

// Name is the subfolder that holds all but the published files.
const Name = "softhit-store"

// staleAfter is the age at which a temporary file cannot be a live process's.
const staleAfter = 24 * time.Hour

// A Folder is a result folder. Its methods are safe for concurrent use.
type Folder struct {
	dir     string
	earlier string       // the plan to read in place of the current ones, if any
	create  func() error // makes the subfolders, at the first write
}

// Open creates nothing: the folder need not exist until something is saved.
func Open(dir string) (*Folder, error) {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return nil, input.At(dir, 0, "this is a file, and results need a folder")
	}
	f := &Folder{dir: dir}
	f.create = sync.OnceValue(func() error {
		f.removeStale()
		for _, sub := range []string{"tmp", "runs", "written"} {
			if err := os.MkdirAll(f.inside(sub), 0o777); err != nil {
				return err
			}
		}
		return nil
	})
	return f, nil
}

// Dir is the folder as it was given to Open.
func (f *Folder) Dir() string { return f.dir }

func (f *Folder) inside(parts ...string) string {
	return filepath.Join(f.dir, Name, filepath.Join(parts...))
}

// removeStale frees the space of writes that were killed. Failing to is harmless.
func (f *Folder) removeStale() {
	entries, _ := os.ReadDir(f.inside("tmp"))
	for _, entry := range entries {
		if isStale(entry) {
			os.Remove(f.inside("tmp", entry.Name()))
		}
	}
}

func isStale(entry fs.DirEntry) bool {
	info, err := entry.Info()
	return err == nil && time.Since(info.ModTime()) > staleAfter
}

// A blob is a file on disk with the SHA-256 of its contents.
type blob struct{ path, sum string }

// uniqueName differs between processes and machines, and never reaches a result.
func uniqueName() string { return strconv.FormatUint(rand.Uint64(), 36) }

// stage writes a temporary file, which the caller renames or removes.
func (f *Folder) stage(write func(io.Writer) error) (blob, error) {
	if err := f.create(); err != nil {
		return blob{}, err
	}
	return writeNew(f.inside("tmp", uniqueName()), write)
}

// writeNew leaves either the whole file or none.
func writeNew(path string, write func(io.Writer) error) (blob, error) {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return blob{}, err
	}
	hash := sha256.New()
	buffered := bufio.NewWriter(io.MultiWriter(file, hash))
	if err = write(buffered); err == nil {
		err = buffered.Flush()
	}
	if closing := file.Close(); err == nil {
		err = closing
	}
	if err != nil {
		os.Remove(path)
		return blob{}, err
	}
	return blob{path, hex.EncodeToString(hash.Sum(nil))}, nil
}

// replace writes a file of the store atomically.
func (f *Folder) replace(path string, write func(io.Writer) error) (blob, error) {
	staged, err := f.stage(write)
	if err == nil {
		err = staged.moveTo(path)
	}
	if err != nil {
		return blob{}, cannotWrite(path, err)
	}
	return blob{path, staged.sum}, nil
}

func (b blob) moveTo(path string) error {
	err := os.Rename(b.path, path)
	if err != nil {
		os.Remove(b.path)
	}
	return err
}

// cannotWrite names the file that was wanted, rather than the temporary one.
func cannotWrite(path string, err error) error {
	if input.IsBad(err) || errors.Is(err, context.Canceled) {
		return err
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	} else if cause, ok := errors.AsType[*os.LinkError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

func (b blob) copyTo(w io.Writer) error {
	file, err := os.Open(b.path)
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = io.Copy(w, file)
	return err
}

func hashFile(path string) (string, error) {
	hash := sha256.New()
	if err := (blob{path: path}).copyTo(hash); err != nil {
		return "", err
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

func hashBytes(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

// Hash is 128 bits of SHA-256, in hex, over parts that cannot run into each other.
func Hash(parts ...string) string {
	var joined []byte
	for _, part := range parts {
		joined = strconv.AppendInt(joined, int64(len(part)), 10)
		joined = append(append(joined, ':'), part...)
	}
	return hashBytes(joined)[:32]
}
