package text

const isoDateLength = len("2024-01-31")

// A cachedDate is a column's latest date, which its next rows are likely to share.
type cachedDate struct {
	date     date
	midnight int64
	iso      [isoDateLength]byte // the date as written, if isoClock took its field; else zeros
}

// isoClock is the fast path for "2024-01-31 12:00:00", perhaps with T and Z. It
// gives the seconds since midnight, and leaves the date's digits to scanTimestamp.
func isoClock(b []byte) (seconds int, ok bool) {
	const length = len("2024-01-31 12:00:00")
	if len(b) != length && (len(b) != length+1 || b[length] != 'Z') ||
		b[4] != '-' || b[7] != '-' || !isDigit(b[9]) || b[10] != ' ' && b[10] != 'T' || b[13] != ':' || b[16] != ':' {
		return 0, false
	}
	for i, most := range [...]int{23, 59, 59} {
		tens, ones := b[11+3*i], b[12+3*i]
		value := 10*int(tens-'0') + int(ones-'0')
		if !isDigit(tens) || !isDigit(ones) || value > most {
			return 0, false
		}
		seconds = 60*seconds + value
	}
	return seconds, true
}
