package online

import (
	"math/rand/v2"
	"testing"
)

// Contents with one home make long runs that wrap round the end, as hardly any
// real ones do.
func TestIndexAgreesWithAMapWhenContentsCollide(t *testing.T) {
	large := contentIndex{shift: 64 - 9}
	var contents []int32
	for k := int32(0); len(contents) < 200; k++ {
		if large.firstSlot(k) == 511 {
			contents = append(contents, k)
		}
	}
	for _, count := range []int{3, 20, 200} {
		x, plain, random := newContentIndex(), map[int32]int32{}, rand.New(rand.NewPCG(1, 1))
		for place := int32(1); place < 20_000; place++ {
			k := contents[random.IntN(count)]
			switch got := x.find(k); {
			case got != plain[k]:
				t.Fatalf("content %d is at %d, want %d", k, got, plain[k])
			case got == 0:
				x.add(k, place)
				plain[k] = place
			case place%3 == 0:
				x.move(k, place)
				plain[k] = place
			default:
				x.remove(k)
				delete(plain, k)
			}
		}
		if len(x.slots) > 16*count {
			t.Errorf("%d slots for at most %d contents", len(x.slots), count)
		}
	}
}
