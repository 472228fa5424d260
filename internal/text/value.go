package text

import (
	"bytes"
	"errors"
	"fmt"
)

var errNoNumber = errors.New("is not a number")

// Float reads a field as a finite number, in metres, seconds or bytes if the
// heading gives another unit. A file has one decimal mark: a number such as
// 1,234 is read by the key or by the file's other numbers, or else refused.
func (t *Table) Float(col int) (float64, error) {
	c := &t.columns[col]
	c.numeric = true
	if v, ok := t.plainNumber(c); ok {
		return v, nil
	}
	b := t.row.numeric(c.place)
	v, err := t.number(b)
	if err == nil && b[len(b)-1] != '%' {
		v, err = c.unit.Convert(v)
	}
	if err != nil {
		return 0, t.badValue(col, b, err)
	}
	return v, nil
}

// plainNumber is the quick path of nearly every number: it has no padding, no unit, and
// no decimal mark but a point that the file is known to have.
func (t *Table) plainNumber(c *column) (float64, bool) {
	if uint(c.place) >= uint(len(t.row.fields)) || c.hasUnit {
		return 0, false
	}
	s := t.row.fields[c.place]
	return parseFloat(t.row.text[s.start:s.end], t.mark == '.')
}

func (t *Table) badValue(col int, b []byte, err error) error {
	if _, ok := err.(*badRow); ok {
		return err
	}
	if len(b) == 0 {
		return t.emptyField(col)
	}
	err = t.Errorf("%s %s %w", t.wanted[col].Name, Quote(b), err)
	if IsNoValue(b) {
		return t.BadRow(fmt.Sprintf("their %s is %s", t.wanted[col].Name, b), err)
	}
	return err
}

// badField is the BadRow of a field. The fault completes "their time".
func (t *Table) badField(col int, b []byte, fault string) error {
	name := t.wanted[col].Name
	return t.BadRow("their "+name+" "+fault, t.Errorf("%s %s %s: correct or remove the row", name, Quote(b), fault))
}

func (t *Table) number(b []byte) (float64, error) {
	if v, ok := parseFloat(b, t.mark == '.'); ok {
		return v, nil
	}
	if t.mark != 0 {
		if v, ok := parseLocal(b, t.mark); ok {
			return v, nil
		}
		if impliedMark(b) != 0 {
			return 0, fmt.Errorf(`does not fit the decimal mark %q, which decimal or the file's other numbers give: use one mark throughout, and set decimal = "point" or "comma"`, string(t.mark))
		}
		return 0, errNoNumber
	}
	withPoint, point := parseLocal(b, '.')
	withComma, comma := parseLocal(b, ',')
	switch {
	case !point && !comma:
		return 0, errNoNumber
	case point && comma && withPoint == withComma:
		return withPoint, nil
	case point != comma:
		t.mark = impliedMark(b)
	case t.row.separator == ',' && bytes.IndexByte(b, '.') >= 0:
		t.mark = '.' // commas between the columns imply it, until a number says otherwise
	default:
		if t.lookAhead(t.findDecimalMark); t.mark == 0 {
			return 0, fmt.Errorf(`may be %v or %v, and no other number in the file tells: set decimal = "point" or "comma"`, withPoint, withComma)
		}
	}
	return t.number(b)
}

// findDecimalMark passes over the columns read as text: an id may look like 1.5.
func (t *Table) findDecimalMark(ahead *Table) bool {
	for _, c := range t.columns {
		if t.mark == 0 && (c.numeric || !c.text) {
			t.mark = impliedMark(ahead.row.numeric(c.place))
		}
	}
	return t.mark != 0
}

// lookAhead passes the rows to done, through a second reader, until it returns
// true. Faults in them are left for the first reader to report.
func (t *Table) lookAhead(done func(ahead *Table) bool) {
	if t.file.reopen == nil {
		return
	}
	f, err := t.file.reopen()
	if err != nil {
		return
	}
	defer f.Close()
	f.dialect = t.file.dialect
	ahead := NewHeaderlessTable(f, t.row.separator, t.wanted...)
	if !t.fixed {
		ahead, err = NewTable(f, t.wanted...)
	}
	for err == nil && ahead.Next() && !done(ahead) {
	}
}
