package cli

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/crewpair/crewpair/internal/memory"
	"github.com/crewpair/crewpair/rules"
	"github.com/crewpair/crewpair/solve"
	"github.com/crewpair/crewpair/timetable"
)

const (
	defaultTimeLimit = 60 * time.Second

	// finishPerLeg is set aside from the time limit for checking and writing the result.
	finishPerLeg = 2 * time.Microsecond
)

// searchFlags are the flags of the commands that run the solver.
type searchFlags struct {
	timeLimit timeLimitValue
	gap       gapValue
	seed      uint64
}

func (s *searchFlags) add(cmd *cobra.Command) {
	s.timeLimit = timeLimitValue(defaultTimeLimit)
	f := cmd.Flags()
	f.Var(&s.timeLimit, "time-limit", "end the run after this long, such as 30s or 5m, or none")
	f.Var(&s.gap, "gap", "stop once the cost is within this much of the lower bound, such as 0.1%")
	f.Uint64Var(&s.seed, "seed", 0, "the `number` that seeds all random choices")
}

// search runs the solver in what is left of the time limit, which counts from began.
func (s *searchFlags) search(cmd *cobra.Command, began time.Time, tt *timetable.Timetable, r rules.Rules, opts solve.Options) (*solve.Result, error) {
	opts.Gap, opts.Seed = float64(s.gap), s.seed
	if s.timeLimit > 0 {
		left := time.Duration(s.timeLimit) - time.Since(began) - finishPerLeg*time.Duration(len(tt.Legs))
		opts.TimeLimit = max(left, time.Millisecond)
	}
	if len(r.Bases) > 0 {
		memory.Tighten()
	}
	opts.Progress = watcherOf(cmd).Progress
	if line := startProgress(cmd.ErrOrStderr(), began); line != nil {
		defer line.stop()
		opts.Progress = line.update
	}
	return solve.Solve(cmd.Context(), tt, r, opts)
}

// timeLimitValue is a flag that holds a duration, a number of seconds, or "none" as zero.
type timeLimitValue time.Duration

func (v *timeLimitValue) Type() string { return "duration" }

func (v *timeLimitValue) String() string {
	return strconv.FormatFloat(time.Duration(*v).Seconds(), 'f', -1, 64) + "s"
}

func (v *timeLimitValue) Set(text string) error {
	text = strings.ToLower(strings.TrimSpace(text))
	if text == "none" {
		*v = 0
		return nil
	}
	limit, err := time.ParseDuration(text)
	if _, notNumber := strconv.ParseFloat(text, 64); notNumber == nil {
		limit, err = time.ParseDuration(text + "s")
	} else if span, notSpan := timetable.ParseMinutes(text); notSpan == nil {
		limit, err = time.Duration(span)*time.Minute, nil
	}
	if err != nil || limit <= 0 {
		return errors.New("give a time above zero, such as 30s, 5m or 1h, or none")
	}
	*v = timeLimitValue(limit)
	return nil
}

// gapValue is a flag that holds a fraction, written as one or as a percentage.
type gapValue float64

func (v *gapValue) Type() string { return "percentage" }

func (v *gapValue) String() string { return strconv.FormatFloat(float64(*v), 'g', -1, 64) }

func (v *gapValue) Set(text string) error {
	number, isPercent := strings.CutSuffix(strings.TrimSpace(text), "%")
	gap, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	switch {
	case err != nil || gap < 0 || math.IsNaN(gap) || math.IsInf(gap, 0):
		return errors.New("give a percentage such as 0.1%, or a fraction such as 0.001")
	case isPercent:
		gap /= 100
	case gap >= 1:
		return fmt.Errorf("a number without %% is a fraction; did you mean %s%%?", number)
	}
	*v = gapValue(gap)
	return nil
}
