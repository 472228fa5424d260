package street

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/tally"
	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/mobility/trace/internal/track"
	"github.com/softhit-sim/softhit/mobility/trace/internal/xmlscan"
)

// Read loads the largest component of the ways tagged highway that exist, or of those whose
// tag has one of the given values. Streets run both ways. Nodes are numbered by
// their OSM id, so the order of the file does not matter.
func Read(path string, highways []string) (_ *Router, format string, warnings []string, err error) {
	stream, err := text.OpenStream(path)
	if err != nil {
		return nil, "", nil, err
	}
	defer stream.Close()
	osm := osmReader{name: path, highways: highways, unmet: slices.Clone(highways)}
	if format = "OSM XML"; isPBF(stream.Head()) {
		format, err = "OSM PBF", osm.readPBF(stream)
	} else {
		err = osm.readXML(stream)
	}
	if err != nil {
		return nil, "", nil, err
	}
	net, err := osm.network()
	if err != nil {
		return nil, "", nil, err
	}
	return newRouter(net, len(net.points) <= smallMap), format, osm.dropped.Warnings(path), nil
}

const needOSM = "a street map must be OpenStreetMap XML or PBF: export it as .osm or .osm.pbf"

type osmNode struct {
	id    int64
	point r2.Point
}

type osmReader struct {
	name     string
	highways []string
	unmet    []string // those of them that no way has had
	nodes    []osmNode
	steps    [][2]int64 // pairs of node ids along the ways kept
	dropped  tally.Tally

	way     []int64 // the node ids of the way being read
	highway string  // its tag
	deleted bool
}

func (o *osmReader) readXML(stream *text.Stream) error {
	file, err := stream.Text(text.Dialect{})
	if errors.Is(err, text.ErrBinary) {
		return input.At(o.name, 0, "holds binary data, but %s", needOSM)
	} else if err != nil {
		return err
	}
	defer file.Close()
	if head := bytes.TrimSpace(file.Peek(1 << 10)); len(head) > 0 && head[0] != '<' {
		return input.At(o.name, 0, "starts with %s, but %s", text.Quote(head), needOSM)
	}
	for xml := xmlscan.New(o.name, file); ; {
		var err error
		switch event, name := xml.Next(); {
		case event == xmlscan.Done:
			return xml.Err()
		case event == xmlscan.Start && xml.Outer(1) == "" && name != "osm":
			return input.At(o.name, 0, "is %s, but %s", cmp.Or(map[string]string{"graphml": "GraphML", "net": "a SUMO network"}[name], "XML of the kind "+text.Quote([]byte(name))), needOSM)
		case event == xmlscan.Start && name == "node":
			err = o.node(xml, "id")
		case event == xmlscan.Start && name == "way":
			o.way, o.highway, o.deleted = o.way[:0], "", isDeleted(xml)
		case event == xmlscan.Start && name == "nd" && xml.Outer(1) == "way":
			var id int64
			id, err = osmID(xml, "ref")
			if o.way = append(o.way, id); err == nil && xml.Attr("lat") != "" { // as Overpass writes with "out geom"
				err = o.node(xml, "ref")
			}
		case event == xmlscan.End && name == "remark":
			o.dropped.At("remarks of the server, such as that the query timed out, so the map may be incomplete", o.name, xml.Line())
		case event == xmlscan.Start && name == "tag" && xml.Outer(1) == "way" && xml.Attr("k") == "highway":
			o.highway = xml.Attr("v")
		case event == xmlscan.End && name == "way":
			o.endWay(xml.Line())
		}
		if err != nil {
			return err
		}
		if o.isTooLarge() {
			return xml.Errorf("%w", errLargeMap)
		}
	}
}

func (o *osmReader) isTooLarge() bool {
	return max(len(o.nodes), len(o.steps)+len(o.way)) > limit.MapNodes
}

var errLargeMap = fmt.Errorf("the map has more than the limit of %d nodes or street segments: cut out a smaller area", limit.MapNodes)

// unbuilt are the values of the tag highway for roads that do not exist.
var unbuilt = []string{"proposed", "planned", "construction", "abandoned", "razed", "demolished", "dismantled", "removed", "no"}

// isDeleted finds what an editor or a history file keeps of a removed object.
func isDeleted(xml *xmlscan.Scanner) bool {
	return xml.Attr("action") == "delete" || xml.Attr("visible") == "false"
}

func osmID(xml *xmlscan.Scanner, attr string) (int64, error) {
	id, err := strconv.ParseInt(xml.Attr(attr), 10, 64)
	if err != nil {
		return 0, xml.Errorf("<%s> needs a whole number in its attribute %s, but has %.40q", xml.Outer(0), attr, xml.Attr(attr))
	}
	return id, nil
}

func (o *osmReader) node(xml *xmlscan.Scanner, idAttr string) error {
	if isDeleted(xml) {
		return nil
	}
	id, err := osmID(xml, idAttr)
	if err != nil {
		return err
	}
	lon, lat, err := xml.Floats("lon", "lat")
	if err != nil {
		return err
	}
	if err := o.addNode(id, r2.Point{X: lon, Y: lat}); err != nil {
		return xml.Errorf("%w", err)
	}
	return nil
}

func (o *osmReader) addNode(id int64, point r2.Point) error {
	if err := track.CheckPoint(point, true); err != nil {
		return err
	}
	o.nodes = append(o.nodes, osmNode{id, point})
	return nil
}

func (o *osmReader) endWay(line int) {
	switch {
	case o.highway == "":
	case o.deleted:
		o.dropped.At("streets dropped because they are marked as deleted", o.name, line)
	case len(o.highways) == 0 && slices.Contains(unbuilt, o.highway):
		o.dropped.At("ways left out because they are planned or gone, as highway=proposed is (the key highways can list them)", o.name, line)
	case len(o.highways) == 0 || slices.Contains(o.highways, o.highway):
		o.unmet = slices.DeleteFunc(o.unmet, func(value string) bool { return value == o.highway })
		for i := 1; i < len(o.way); i++ {
			if o.way[i-1] != o.way[i] {
				o.steps = append(o.steps, [2]int64{o.way[i-1], o.way[i]})
			}
		}
	}
}

// segments resolves the steps to the nodes that streets use.
func (o *osmReader) segments() ([]r2.Point, []segment, error) {
	slices.SortFunc(o.nodes, func(a, b osmNode) int { return cmp.Compare(a.id, b.id) })
	o.nodes = slices.Compact(o.nodes)
	points := make([]r2.Point, len(o.nodes))
	for i, node := range o.nodes {
		if i > 0 && o.nodes[i-1].id == node.id {
			return nil, nil, input.At(o.name, 0, "node %d is listed at two positions: use a map with one version of each node", node.id)
		}
		points[i] = node.point
	}
	find := func(id int64) (int, bool) {
		return slices.BinarySearchFunc(o.nodes, id, func(n osmNode, id int64) int { return cmp.Compare(n.id, id) })
	}
	var segments []segment
	var used []int32
	for _, step := range o.steps {
		a, hasA := find(step[0])
		b, hasB := find(step[1])
		if hasA && hasB {
			segments = append(segments, segment{int32(a), int32(b)})
			used = append(used, int32(a), int32(b))
		}
	}
	o.dropped.Add("street segments dropped because the file lacks one of their nodes", len(o.steps)-len(segments))
	slices.Sort(used)
	points, segments = restrict(points, segments, slices.Compact(used))
	return points, segments, nil
}

func (o *osmReader) network() (*network, error) {
	points, segments, err := o.segments()
	if err != nil {
		return nil, err
	}
	if len(segments) == 0 && len(o.highways) > 0 {
		return nil, input.At(o.name, 0, "the map has no street whose highway tag is one of %q: change the key highways", o.highways)
	}
	if len(segments) == 0 {
		return nil, input.At(o.name, 0, "the map has no street: it needs <way> elements tagged highway, and their <node> elements")
	}
	o.dropped.Add("values of the key highways that no way has ("+text.Some(o.unmet)+")", len(o.unmet))
	largest := newNetwork(points, segments).largestComponent()
	o.dropped.Add("street nodes dropped because they are not connected to the largest part of the map", len(points)-len(largest))
	net := newNetwork(restrict(points, segments, largest))
	if slices.Max(net.lengths) <= shortestSegment {
		return nil, input.At(o.name, 0, "the streets have no length: all their nodes are in one place")
	}
	return net, nil
}
