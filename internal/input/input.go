// Package input owns the error that means "the user's input is wrong". The
// command exits with status 2 on it, and with 1 on any other.
package input

import (
	"errors"
	"fmt"
)

// An Error says where the input is wrong, why, and how to fix it.
type Error struct {
	File string // empty if no file is to blame
	Line int    // from 1; 0 if no line is to blame
	Err  error
}

func (e *Error) Error() string {
	switch {
	case e.File == "":
		return e.Err.Error()
	case e.Line == 0:
		return fmt.Sprintf("%s: %v", e.File, e.Err)
	}
	return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Err)
}

func (e *Error) Unwrap() error { return e.Err }

// At blames a line of a file, or the whole file if line is 0.
func At(file string, line int, format string, args ...any) error {
	return &Error{File: file, Line: line, Err: fmt.Errorf(format, args...)}
}

// Errorf blames no file; the message names the key.
func Errorf(format string, args ...any) error {
	return &Error{Err: fmt.Errorf(format, args...)}
}

// IsBad reports whether err is, or wraps, an Error.
func IsBad(err error) bool {
	var bad *Error
	return errors.As(err, &bad)
}
