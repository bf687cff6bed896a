package check_test

import (
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/crewpair/crewpair/check"
	"github.com/crewpair/crewpair/input"
	"github.com/crewpair/crewpair/internal/testkit/sharedtest"
	"github.com/crewpair/crewpair/pairing/pairfile"
	"github.com/crewpair/crewpair/rules"
)

// A record's file is named for its instance and its cost.
func TestPublishedRecordsAreLegalAndComplete(t *testing.T) {
	t.Parallel()
	paths, err := filepath.Glob("../bench/records/*.csv")
	if err != nil || len(paths) == 0 {
		t.Fatal("no records:", err)
	}
	r, err := rules.Load("austria-bus")
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range paths {
		instance, cost, _ := strings.Cut(strings.TrimSuffix(filepath.Base(path), ".csv"), "-")
		read, err := input.ReadFile(sharedtest.Path(t, "data/bus/austria/"+instance+".json"), input.Options{})
		if err != nil {
			t.Fatal(err)
		}
		plan, err := pairfile.ReadFile(path, read.Timetable, r)
		if err != nil {
			t.Fatal(err)
		}
		got := check.Plan(read.Timetable, r, plan.Pairings)
		if len(got.Violations)+len(got.Uncovered) > 0 || strconv.FormatFloat(got.Cost, 'f', -1, 64) != cost {
			t.Errorf("%s costs %g, leaves %d legs and has the violations %v", path, got.Cost, len(got.Uncovered), got.Violations)
		}
	}
}
