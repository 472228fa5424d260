package trace_test

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"reflect"
	"testing"

	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace"
)

func pbfField(number int, data string) string {
	return string(binary.AppendUvarint(binary.AppendUvarint(nil, uint64(number<<3|2)), uint64(len(data)))) + data
}

func pbfDeltas(number int, values ...int64) string {
	var data []byte
	var last int64
	for _, v := range values {
		data, last = binary.AppendVarint(data, v-last), v
	}
	return pbfField(number, string(data))
}

func pbfBlock(kind, blob string) string {
	header := pbfField(1, kind) + string(binary.AppendUvarint([]byte{3 << 3}, uint64(len(blob))))
	return string(binary.BigEndian.AppendUint32(nil, uint32(len(header)))) + header + blob
}

var (
	pbfHeader = pbfBlock("OSMHeader", pbfField(1, pbfField(4, "OsmSchema-V0.6")))
	pbfData   = pbfField(1, pbfField(1, "")+pbfField(1, "highway")+pbfField(1, "path")+pbfField(1, "proposed")) +
		pbfField(2, pbfField(2, pbfDeltas(1, 1, 2, 3)+pbfDeltas(8, -480_000_000, -480_010_000, -480_010_000)+pbfDeltas(9, 110_000_000, 110_000_000, 110_020_000))) +
		pbfField(2, pbfField(3, pbfField(2, "\x01")+pbfField(3, "\x02")+pbfDeltas(8, 3, 2, 1))+pbfField(3, pbfField(2, "\x01")+pbfField(3, "\x03")+pbfDeltas(8, 1, 3)))
	pbfOnWays = pbfField(1, pbfField(1, "")+pbfField(1, "highway")+pbfField(1, "path")) + pbfField(2, pbfField(3, pbfField(2, "\x01")+pbfField(3, "\x02")+
		pbfDeltas(8, 4, 3, 2, 1)+pbfDeltas(9, 1<<31-1, -480_010_000, -480_010_000, -480_000_000)+pbfDeltas(10, 1<<31-1, 110_020_000, 110_000_000, 110_000_000)))
)

func TestAPBFMapIsItsXML(t *testing.T) {
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	w.Write([]byte(pbfData))
	w.Close()
	pbf := pbfHeader + pbfBlock("OSMData", pbfField(3, packed.String()))
	xml := `<osm><node id="1" lat="-48" lon="11"/><node id="2" lat="-48.001" lon="11"/><node id="3" lat="-48.001" lon="11.002"/>` + osmWay("highway", "path", 3, 2, 1) + "</osm>"
	onWays := pbfHeader + pbfBlock("OSMData", pbfField(1, pbfOnWays))
	var legs [3][10]mobility.Leg
	for i, content := range []string{pbf, xml, onWays} {
		m, err := trace.Streets{File: files{"map": content}.write(t)}.Read()
		if err != nil {
			t.Fatal(err)
		}
		path := mobility.Group{Model: streetModel(m, mobility.Range{Low: 1, High: 2}, mobility.Range{})}.Path(box, 0)
		for n := range legs[i] {
			legs[i][n], _ = path.Next()
		}
	}
	if !reflect.DeepEqual(legs[0], legs[1]) || !reflect.DeepEqual(legs[2], legs[1]) {
		t.Errorf("the PBF gives %v, the XML %v, and positions on ways %v", legs[0], legs[1], legs[2])
	}
	_, err := trace.Streets{File: files{"map": pbf[:len(pbf)-1]}.write(t)}.Read()
	wantBadInput(t, err, "block 2 of this OSM PBF map cannot be read (it is cut short)")
}

func FuzzPBF(f *testing.F) {
	f.Add(pbfData, "")
	f.Add(pbfOnWays, "")
	write := scratch(f)
	f.Fuzz(func(t *testing.T, data, rest string) {
		if _, err := (trace.Streets{File: write(t, pbfHeader+pbfBlock("OSMData", pbfField(1, data))+rest)}).Read(); err != nil {
			wantBadInput(t, err)
		}
	})
}
