package sim

import "iter"

// chains are doubly linked lists of waiting requests or downloads, one for each content,
// so that a change in a cache finds the few that it concerns. The zero value keeps nothing.
type chains struct {
	first []int32 // by content, 1 + a slot
	links []link  // by slot
}

type link struct{ previous, next int32 }

func (c *chains) add(content, slot int32) {
	if c.first == nil {
		return
	}
	for int(slot) >= len(c.links) {
		c.links = append(c.links, link{})
	}
	next := c.first[content] - 1
	c.links[slot], c.first[content] = link{None, next}, slot+1
	if next != None {
		c.links[next].previous = slot
	}
}

func (c *chains) remove(content, slot int32) {
	if c.first == nil {
		return
	}
	l := c.links[slot]
	if l.previous == None {
		c.first[content] = l.next + 1
	} else {
		c.links[l.previous].next = l.next
	}
	if l.next != None {
		c.links[l.next].previous = l.previous
	}
}

func (c *chains) of(content int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		if c.first == nil {
			return
		}
		for slot := c.first[content] - 1; slot != None && yield(slot); slot = c.links[slot].next {
		}
	}
}
