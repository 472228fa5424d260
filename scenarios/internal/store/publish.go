package store

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/internal/input"
)

// A File is an output that has yet to be written.
type File struct {
	Path  string // from the result folder, with forward slashes
	Write func(io.Writer) error
	known blob // its hash if that is known, and its place if it is in a store
}

// Bytes is a file whose contents are at hand.
func Bytes(path string, data []byte) File {
	return File{path, func(w io.Writer) error { _, err := w.Write(data); return err }, blob{sum: hashBytes(data)}}
}

func (b blob) as(path string) File { return File{path, b.copyTo, b} }

// A Publisher writes the files that people read. It replaces or removes a file
// only if the manifest shows that softhit wrote those very bytes there. It is not
// safe for concurrent use, but several may work on one folder.
type Publisher struct {
	folder   *Folder
	manifest manifest
	inputs   map[int64][]string // paths, by size
	seen     map[string]hashedFile
}

// A hashedFile saves hashing a file again while it stays as it was.
type hashedFile struct {
	info fs.FileInfo
	sum  string
}

// Publisher never touches the files at the paths in inputs, whoever wrote them.
func (f *Folder) Publisher(inputs []string) *Publisher {
	p := &Publisher{folder: f, manifest: f.readManifest(), inputs: map[int64][]string{}, seen: map[string]hashedFile{}}
	for _, path := range inputs {
		if info, err := os.Stat(path); err == nil {
			p.inputs[info.Size()] = append(p.inputs[info.Size()], path)
		}
	}
	return p
}

// Refresh takes note of what other processes have published.
func (p *Publisher) Refresh() { p.manifest = p.folder.readManifest() }

// A fileState is what is found at an output's path.
type fileState struct {
	exists bool
	input  bool
	sum    string // empty unless it is a plain file
	entry  *entry // nil unless softhit wrote it
}

func (p *Publisher) place(path string) string {
	return filepath.Join(p.folder.dir, filepath.FromSlash(path))
}

func (p *Publisher) inspect(path string) fileState {
	info, err := os.Lstat(p.place(path))
	if err != nil {
		return fileState{}
	}
	s := fileState{exists: true}
	if !info.Mode().IsRegular() {
		return s
	}
	s.input = slices.ContainsFunc(p.inputs[info.Size()], func(input string) bool {
		in, err := os.Stat(input) // now, since a file's identity does not outlast a mount
		return err == nil && os.SameFile(in, info)
	})
	if last, ok := p.seen[path]; ok && unchanged(last.info, info) {
		s.sum = last.sum
	} else if s.sum, err = hashFile(p.place(path)); err != nil {
		s.exists = !errors.Is(err, fs.ErrNotExist) // another shard may just have removed it
		return s
	}
	p.seen[path] = hashedFile{info, s.sum}
	s.entry = p.manifest.find(path, s.sum, info.Size() == 0)
	return s
}

func unchanged(before, now fs.FileInfo) bool {
	return os.SameFile(before, now) && before.Size() == now.Size() && before.ModTime().Equal(now.ModTime())
}

// refusal says why the file at path may not be replaced by one with that hash.
func (p *Publisher) refusal(path, sum string, s fileState) error {
	const fix = "move it away, or choose another folder with --out"
	switch {
	case !s.exists, sum != "" && sum == s.sum:
		return nil
	case s.input:
		return input.At(p.place(path), 0, "this experiment reads the file, and its results would overwrite it: choose another folder with --out")
	case s.entry != nil:
		return nil
	case len(p.manifest.entries[path]) > 0:
		return input.At(p.place(path), 0, "the file has changed since softhit wrote it, so it will not be overwritten: %s", fix)
	}
	return input.At(p.place(path), 0, "softhit did not write this, so it will not be overwritten: %s", fix)
}

// checkOverwrite is refusal, perhaps with a second look: another process may have just published the file.
func (p *Publisher) checkOverwrite(path, sum string, lookAgain bool) (fileState, error) {
	s := p.inspect(path)
	err := p.refusal(path, sum, s)
	if err != nil && lookAgain {
		p.Refresh()
		return p.checkOverwrite(path, sum, false)
	}
	return s, err
}

// Check refuses now what Publish would refuse later. A file needs only its Path;
// one that ends in a slash stands for all that softhit has written below it.
func (p *Publisher) Check(files []File) error {
	if p.manifest.damaged {
		return nil // Publish will know its own files by their bytes
	}
	for _, file := range files {
		paths := []string{file.Path}
		if strings.HasSuffix(file.Path, "/") {
			paths = slices.DeleteFunc(p.manifest.paths(), func(path string) bool { return !strings.HasPrefix(path, file.Path) })
		}
		for _, path := range paths {
			if _, err := p.checkOverwrite(path, file.known.sum, true); err != nil {
				return err
			}
		}
	}
	return nil
}

// RemoveOutdated removes the published files whose source is not among those given.
// It returns the ones that it had to leave because they have been edited.
func (p *Publisher) RemoveOutdated(current ...string) (edited []string, err error) {
	for _, path := range p.manifest.paths() {
		if !slices.ContainsFunc(p.manifest.entries[path], func(e entry) bool { return !slices.Contains(current, e.Source) }) {
			continue
		}
		switch s := p.inspect(path); {
		case !s.exists, s.input:
		case s.entry == nil:
			edited = append(edited, p.place(path))
		case !slices.Contains(current, s.entry.Source):
			if err := os.Remove(p.place(path)); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return nil, err
			}
			for dir := filepath.Dir(filepath.FromSlash(path)); dir != "."; dir = filepath.Dir(dir) {
				if info, err := os.Lstat(p.place(dir)); err == nil && info.IsDir() {
					os.Remove(p.place(dir)) // succeeds only once it is empty
				}
			}
		}
	}
	return edited, nil
}

// Publish writes files, noting source, any text, as what they were made from. If
// one cannot be written, none is replaced. If someone else's file is in the
// way, the rest are published, and the error names it.
func (p *Publisher) Publish(source string, files []File) error {
	staged := make([]blob, 0, len(files))
	defer func() {
		for _, b := range staged {
			if b.path != "" {
				os.Remove(b.path)
			}
		}
	}()
	for _, file := range files {
		b, err := p.stage(file)
		if err != nil {
			return cannotWrite(p.place(file.Path), err)
		}
		staged = append(staged, b)
	}
	p.Refresh()
	moves, entries, refused := p.chooseMoves(source, files, staged)
	draft, err := p.folder.saveDraft(entries)
	if err != nil {
		return err
	}
	for _, i := range moves {
		place := p.place(files[i].Path)
		err := os.MkdirAll(filepath.Dir(place), 0o777)
		if err == nil {
			err = staged[i].moveTo(place)
		}
		if err != nil {
			return cannotWrite(place, err)
		}
		staged[i].path = ""
	}
	p.manifest.replaceBy(draft)
	return refused
}

// stage links to a file of the store where it can: detail may be large.
func (p *Publisher) stage(file File) (blob, error) {
	if file.known.path != "" {
		link := blob{p.folder.inside("tmp", uniqueName()), file.known.sum}
		if os.Link(file.known.path, link.path) == nil {
			return link, nil
		}
	}
	return p.folder.stage(file.Write)
}

// chooseMoves decides which staged files move into place, and what the manifest is to say then.
func (p *Publisher) chooseMoves(source string, files []File, staged []blob) (moves []int, entries []entry, refused error) {
	written := make(map[string]bool, len(files))
	for i, file := range files {
		s, err := p.checkOverwrite(file.Path, staged[i].sum, refused == nil)
		if err != nil {
			if refused == nil {
				refused = err
			}
			continue
		}
		if s.sum != staged[i].sum {
			moves = append(moves, i)
		} else if s.entry == nil && !p.manifest.damaged {
			continue // the user's own copy stays the user's
		}
		written[file.Path] = true
		entries = append(entries, entry{file.Path, staged[i].sum, source})
	}
	for _, path := range p.manifest.paths() {
		if written[path] {
			continue
		}
		if s := p.inspect(path); s.entry != nil {
			entries = append(entries, *s.entry)
		} else if s.exists {
			entries = append(entries, p.manifest.entries[path][0])
		}
	}
	return moves, entries, refused
}
