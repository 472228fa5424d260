package replication

import (
	"context"

	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// userRows lists the cohorts' q_ij under the users' ids.
func (w *world) userRows(coverage []*mobility.Coverage) (rows []result.UserRow) {
	for i, c := range coverage {
		for _, row := range c.Rows {
			row.User += w.userIndex.first(w.cohorts[i].group)
			rows = append(rows, result.UserRow{ID: w.userIndex.id(row.User), Row: row})
		}
	}
	return rows
}

// surveyDetail is the coverage that planners saw in the survey, or nil without one.
func (w *world) surveyDetail(ctx context.Context) (*result.Survey, error) {
	if w.Time.Survey == 0 {
		return nil, nil
	}
	// A world of its own keeps its notes out of the run, which must not depend on --detail.
	seen := w.newWorld(Job{Replication: w.job.Replication, Workers: w.job.Workers})
	seen.cohorts, seen.catalog = w.cohorts, &fullCatalog{}
	coverage, err := seen.newPlanner().Surveyed(ctx, w.survey())
	if err != nil {
		return nil, err
	}
	survey := &result.Survey{Users: w.userRows(coverage)}
	if len(survey.Users) > 0 {
		_, survey.Sets = w.summarize(coverage)
	}
	return survey, nil
}
