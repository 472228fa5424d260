package sim

import "github.com/golang/geo/r2"

// A LoadGrid divides a rectangle into equal parts, in which requests are counted.
type LoadGrid struct {
	Bounds        r2.Rect
	Columns, Rows int
}

// A Load says where one scheme's counted requests were made and served.
type Load struct {
	Cells []CellLoad
	// Requests and Misses go by the part of the grid in which the request was made,
	// row by row from the lowest y. They leave out those outside it, or with no position.
	Requests, Misses []int64
}

// A CellLoad is one cell's work in the measured window.
type CellLoad struct {
	Requests int64   // made in its range
	Hits     int64   // for which it was the nearest holder
	Fetched  int64   // contents that it took in
	Busy     float64 // the share of time in which it was sending; 0 without links
}

func newLoad(p *plan) *Load {
	if p.Load == nil {
		return nil
	}
	parts := p.Load.Columns * p.Load.Rows
	return &Load{make([]CellLoad, len(p.Field.Cells())), make([]int64, parts), make([]int64, parts)}
}

func (l *Load) add(other *Load) {
	for j, c := range other.Cells {
		l.Cells[j].Requests += c.Requests
		l.Cells[j].Hits += c.Hits
		l.Cells[j].Fetched += c.Fetched
	}
	for i := range other.Requests {
		l.Requests[i] += other.Requests[i]
		l.Misses[i] += other.Misses[i]
	}
}

// locate counts a new request in the cells and the part of the grid where it is made.
func (r *Run) locate(request *activeRequest) {
	request.part = None
	grid := r.plan.Load
	if p, ok := r.Position(request.User); ok && grid.Columns*grid.Rows > 0 && grid.Bounds.ContainsPoint(p) {
		part := func(x, low, length float64, parts int) int {
			return max(0, min(parts-1, int((x-low)/max(length, 1e-9)*float64(parts))))
		}
		request.part = grid.Columns*part(p.Y, grid.Bounds.Y.Lo, grid.Bounds.Y.Length(), grid.Rows) + part(p.X, grid.Bounds.X.Lo, grid.Bounds.X.Length(), grid.Columns)
	}
	r.scratch = r.inRange(request.user, r.scratch)
	for i := range r.schemes {
		load := r.schemes[i].load
		for _, j := range r.scratch {
			load.Cells[j].Requests++
		}
		if request.part != None {
			load.Requests[request.part]++
		}
	}
}

func (l *Load) count(request *activeRequest, kind Kind, holder int32) {
	if holder != None {
		l.Cells[holder].Hits++
	} else if kind == Miss && request.part != None {
		l.Misses[request.part]++
	}
}
