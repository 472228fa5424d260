package format

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"
	"github.com/paulmach/orb/planar"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/text"
)

func isJSON(file *text.File) bool { return bytes.HasPrefix(text.Trim(file.Peek(1<<10)), []byte("{")) }

// geoJSONTable rewrites features as a table with a line for each site, so that
// their properties are mapped as columns are. A polygon stands for its centroid,
// and a feature of several points for each of them.
func geoJSONTable(file *text.File, dialect text.Dialect) (*text.File, error) {
	features, err := readFeatures(file)
	if err != nil {
		return nil, err
	}
	var wanted []string // the properties that are read: the id, and those mapped
	for _, name := range slices.Sorted(maps.Keys(dialect.Columns)) {
		if name != "id" && name != "range" && name != "capacity" {
			return nil, input.At(file.Name(), 0, "is GeoJSON, whose positions are fixed, so columns cannot map %s: remove it", name)
		}
		if _, isPosition := text.PositionOf(dialect.Columns[name]); !isPosition {
			property, _, _ := bytes.Cut([]byte(dialect.Columns[name]), []byte(" ("))
			wanted = append(wanted, string(property))
		}
	}
	wanted = slices.DeleteFunc(append(wanted, "id", "name"), func(name string) bool {
		return !slices.ContainsFunc(features, func(f *geojson.Feature) bool { return property(f, name) != "" })
	})
	slices.Sort(wanted)
	wanted = slices.Compact(wanted)
	var table bytes.Buffer
	out := text.NewCSVWriter(&table)
	out.Header(append([]string{"longitude", "latitude"}, wanted...)...)
	for i, feature := range features {
		points, ok := sitePoints(feature.Geometry)
		if !ok {
			return nil, input.At(file.Name(), 0, "feature %d is a %s, but a site is a point or a polygon: remove it", i+1, feature.Geometry.GeoJSONType())
		}
		for _, point := range points {
			if table.Len() > limit.WholeFileBytes {
				return nil, input.At(file.Name(), 0, "has too many sites, or too long properties: save it as CSV")
			}
			out.Float(point.X())
			out.Float(point.Y())
			for _, name := range wanted {
				out.Text(property(feature, name))
			}
			out.EndRow()
		}
	}
	if err := out.Flush(); err != nil {
		return nil, err
	}
	return text.OpenBytes(file.Name(), table.Bytes(), text.Dialect{Columns: dialect.Columns})
}

// readFeatures takes a collection, or features one after another.
func readFeatures(file *text.File) (features []*geojson.Feature, err error) {
	notGeoJSON := func(cause error) error {
		return input.At(file.Name(), 0, "is not GeoJSON (%.200s): give a FeatureCollection, or a table with the columns lat and lon", cause)
	}
	defer func() {
		if cause := recover(); cause != nil { // the library trusts what it is given
			features, err = nil, notGeoJSON(fmt.Errorf("%v", cause))
		}
	}()
	data, err := text.ReadWhole(file)
	if err != nil {
		return nil, cmp.Or(file.Err(), input.At(file.Name(), 0, "%w", err))
	}
	for decoder := json.NewDecoder(bytes.NewReader(data)); decoder.More(); {
		var value json.RawMessage
		if err := decoder.Decode(&value); err != nil {
			return nil, notGeoJSON(err)
		}
		if collection, err := geojson.UnmarshalFeatureCollection(value); err == nil {
			features = append(features, collection.Features...)
		} else if feature, notOne := geojson.UnmarshalFeature(value); notOne == nil {
			features = append(features, feature)
		} else {
			return nil, notGeoJSON(err)
		}
	}
	return slices.DeleteFunc(features, func(f *geojson.Feature) bool { return f == nil }), nil
}

// sitePoints gives 0/0, which is no position, for a feature without geometry.
func sitePoints(g orb.Geometry) (points []orb.Point, ok bool) {
	switch g := g.(type) {
	case nil:
		return []orb.Point{{}}, true
	case orb.Point:
		return []orb.Point{g}, true
	case orb.MultiPoint:
		return g, true
	case orb.Polygon, orb.MultiPolygon:
		centre, _ := planar.CentroidArea(g)
		return []orb.Point{centre}, true
	}
	return nil, false
}

func property(f *geojson.Feature, name string) string {
	value := f.Properties[name]
	if value == nil && name == "id" {
		value = f.ID
	}
	switch value := value.(type) {
	case string:
		return value
	case float64:
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return ""
}
