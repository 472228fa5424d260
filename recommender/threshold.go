package recommender

// thresholdSlack lets in a utility that is at the threshold but for rounding, as
// many cosines of a few ratings are.
const thresholdSlack = 1e-6

// AtLeast keeps the pairs whose utility is minUtility or more, to within 1e-6:
// the paper's u_min. It returns r itself if that is all of them.
func (r *Relations) AtLeast(minUtility float64) *Relations {
	if r.Len() == 0 || minUtility <= 0 {
		return r
	}
	floor, count := minUtility-thresholdSlack, 0
	for _, row := range r.byRequested {
		for _, u := range row.Utilities {
			if u >= floor {
				count++
			}
		}
	}
	if count == r.count {
		return r
	}
	rows := rowsAtLeast(r.byRequested, floor, count)
	if &r.byRequested[0] == &r.byOffered[0] {
		return SymmetricRelations(rows)
	}
	return &Relations{byRequested: rows, byOffered: rowsAtLeast(r.byOffered, floor, count), count: count}
}

func rowsAtLeast(rows []Row, floor float64, count int) []Row {
	kept := make([]Row, len(rows))
	contents, utilities := make([]int32, 0, count), make([]float64, 0, count)
	for k, row := range rows {
		start := len(contents)
		for i, u := range row.Utilities {
			if u >= floor {
				contents, utilities = append(contents, row.Contents[i]), append(utilities, u)
			}
		}
		end := len(contents)
		kept[k] = Row{contents[start:end:end], utilities[start:end:end]}
	}
	return kept
}
