package keys

import (
	"fmt"
	"reflect"
	"time"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// An Instant is a time on the scenario's clock, or a date on that of its files.
// The zero Instant is unset.
type Instant struct {
	Given   bool
	Seconds float64
	Date    time.Time // zero unless it is a date
}

type instantCodec struct{}

func (instantCodec) read(k *Key, field reflect.Value, n *tomltree.Node) error {
	seconds, err := k.number.Read(n)
	instant := Instant{Given: true, Seconds: seconds}
	if err != nil && n.Kind == tomltree.String {
		if unix, notDate := text.ParseDate([]byte(n.Text)); notDate == nil {
			instant.Date, err = text.DateOf(unix, true, 0), nil
		} else {
			err = fmt.Errorf(`%w; for dated files it may also be a date, as "2021-03-01T08:00:00Z"`, err)
		}
	}
	field.Set(reflect.ValueOf(instant))
	return err
}

func (instantCodec) format(k *Key, field reflect.Value) *tomltree.Node {
	switch instant := field.Interface().(Instant); {
	case !instant.Given:
		return nil
	case instant.Date.IsZero():
		return k.number.Node(instant.Seconds)
	default:
		return tomltree.NewString(instant.Date.Round(time.Microsecond).Format(time.RFC3339Nano))
	}
}

func (instantCodec) takes(k *Key) string { return k.number.takes("number") + ", or a date" }
