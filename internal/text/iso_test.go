package text

import (
	"fmt"
	"strings"
	"testing"
)

// FuzzISO reads a field after others that may arm the fast path, and sets it
// beside the plain scanner.
func FuzzISO(f *testing.F) {
	for _, field := range []string{
		"2024-01-31 23:59:59", "2024-01-31T00:00:01Z", "2024-01-31 24:00:00", "2024-01-31 12:60:00", "2024-01-31 12:00:60",
		"2024-02-01 12:00:00", "2024-02-30 12:00:00", "2024-01-31 1x:00:00", "2024-01-31 12:00:00+02", "2024-01-31 12:00:00.5",
	} {
		f.Add("2024-01-31 12:00:00", field)
		f.Add("2024/02/05 12:00:00", field)
	}
	f.Fuzz(func(t *testing.T, before, field string) {
		if strings.Trim(before+field, "0123456789-/:.+ TZx") != "" {
			t.Skip()
		}
		rows := []string{"2024-01-31 06:00:00", before, field, field}
		file, err := OpenBytes("t.csv", fmt.Appendf(nil, "time,n\n%s,1\n", strings.Join(rows, ",1\n")), Dialect{Separator: "comma"})
		if err != nil {
			t.Fatal(err)
		}
		table, err := NewTable(file, Column{Name: "time", Required: true})
		if err != nil {
			t.Fatal(err)
		}
		for table.Next() {
			got, _, err := table.Time(0)
			if b := table.Bytes(0); len(b) > 4 && string(b[:4]) == "2024" { // year first, whatever the other rows are
				if want, wantErr := ParseDate(b); wantErr == nil && got != want || wantErr != nil && err == nil && len(b) >= 19 && b[4] == '-' {
					t.Fatalf("%q is %v (%v), want %v (%v)", b, got, err, want, wantErr)
				}
			}
			if err != nil {
				return
			}
		}
	})
}
