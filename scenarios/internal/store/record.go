package store

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"syscall"
	"time"

	"github.com/softhit-sim/softhit/internal/input"
)

// format is the version that is written; all earlier ones are read. It is raised for any
// field without which an earlier softhit would show something wrong. Format 2 added, among
// others, the caveats and the names of renamed schemes.
const format = 2

var errDamaged = errors.New("the file is cut short or damaged")

// An envelope is the whole of a record's file. SHA256 is of Content's bytes as they stand.
type envelope struct {
	Format  int             `json:"format"`
	SHA256  string          `json:"sha256"`
	Content json.RawMessage `json:"content"`
}

func saveRecord[T any](f *Folder, path string, record T) error {
	content, err := json.Marshal(record)
	if err != nil {
		return cannotWrite(path, err)
	}
	whole := slices.Concat(fmt.Appendf(nil, `{"format":%d,"sha256":%q,"content":`, format, hashBytes(content)), content, []byte("}"))
	_, err = f.replace(path, func(w io.Writer) error {
		_, err := w.Write(whole)
		return err
	})
	return err
}

// saveChanged leaves a file that already holds the record as it is.
func saveChanged[T any](f *Folder, path string, record T) error {
	content, err := json.Marshal(record)
	if old, unread := loadRecord[json.RawMessage](path); err == nil && unread == nil && bytes.Equal(old, content) {
		return nil
	}
	return saveRecord(f, path, record)
}

// retryStale reads again if NFS reports that another machine has just replaced the file.
func retryStale(read func(path string) ([]byte, error), path string) (data []byte, err error) {
	for try := range 5 {
		time.Sleep(time.Duration(try) * 10 * time.Millisecond)
		if data, err = read(path); !errors.Is(err, syscall.ESTALE) {
			break
		}
	}
	return data, err
}

func loadRecord[T any](path string) (record T, err error) {
	data, err := retryStale(os.ReadFile, path)
	if err != nil {
		return record, err
	}
	return openEnvelope[T](path, data)
}

func openEnvelope[T any](path string, data []byte) (record T, err error) {
	var e envelope
	err = json.Unmarshal(data, &e)
	if e.Format > format {
		return record, input.At(path, 0, "this is format %d, and this softhit reads up to format %d: use a newer softhit, or another folder", e.Format, format)
	}
	if err != nil || e.Format < 1 || e.SHA256 != hashBytes(e.Content) || json.Unmarshal(e.Content, &record) != nil {
		return record, errDamaged
	}
	return record, nil
}
