package trace_test

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/softhit-sim/softhit/mobility/trace"
)

// BenchmarkRead reads and projects the interleaved fixes of 1,000 users. B/fix is
// all that is allocated, garbage included, so the peak can be no higher.
func BenchmarkRead(b *testing.B) {
	const users = 1000
	start := time.Date(2024, 1, 31, 0, 0, 0, 0, time.UTC)
	for _, c := range []struct {
		name, head, tail string
		fixes            int
		row              func(user, step int, u, v float64) string
	}{
		{"csv in metres", "user,time,x,y\n", "", 1e6, func(user, step int, u, v float64) string {
			return fmt.Sprintf("%d,%d,%.2f,%.2f\n", user, 30*step, 1000*u, 1000*v)
		}},
		{"csv in degrees with dates", "user,time,lat,lon\n", "", 1e6, func(user, step int, u, v float64) string {
			return fmt.Sprintf("cab%d,%s,%.6f,%.6f\n", user, start.Add(time.Duration(step)*time.Minute).Format(time.DateTime), 37.7+u/100, -122.4+v/100)
		}},
		{"ns-2", "", "", 1e6, func(user, step int, u, v float64) string { // no node arrives, so a command makes one fix
			return fmt.Sprintf("$ns_ at %d \"$node_(%d) setdest %.2f %.2f 0.01\"\n", step, user, 1000*u+500, 1000*v+500)
		}},
		{"sumo", `<fcd-export><timestep time="0">`, "</timestep></fcd-export>", 1e5, func(user, step int, u, v float64) string {
			row := fmt.Sprintf(`<vehicle id="car%d" x="%.2f" y="%.2f" angle="90.00" type="car" speed="1.58" pos="6.68" lane="a_1" slope="0.00"/>`+"\n", user, 1000*u, 1000*v)
			if user == users-1 {
				row += fmt.Sprintf(`</timestep><timestep time="%d">`, step+1)
			}
			return row
		}},
	} {
		b.Run(c.name, func(b *testing.B) {
			var content strings.Builder
			random := rand.New(rand.NewPCG(1, 2))
			for i := range c.fixes {
				content.WriteString(c.row(i%users, i/users, random.Float64(), random.Float64()))
			}
			path := files{"trace": c.head + content.String() + c.tail}.write(b)
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			for b.Loop() {
				loaded := read(b, path)
				loaded.Replay(trace.Projection{Centre: loaded.Centre}, loaded.First)
			}
			runtime.ReadMemStats(&after)
			fixes := float64(b.N * c.fixes)
			b.ReportMetric(fixes/b.Elapsed().Seconds(), "fixes/s")
			b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc)/fixes, "B/fix")
		})
	}
}

// BenchmarkSanFrancisco goes from the files to q_ij and the coverage sets.
func BenchmarkSanFrancisco(b *testing.B) {
	for b.Loop() {
		cityCoverage(b, "data/san-francisco/cabs", "data/san-francisco/cells.csv")
	}
}
