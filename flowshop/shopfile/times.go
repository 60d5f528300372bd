package shopfile

import (
	"cmp"
	"math"
	"regexp"
	"strings"
	"time"

	"github.com/permlab/permlab/flowshop"
	"github.com/permlab/permlab/internal/wording"
)

// A ref is the place of a cell in a grid.
type ref struct{ row, column int32 }

func at(r, c int) ref { return ref{int32(r), int32(c)} }

// A timesheet turns the cells that hold times into ticks of one unit.
type timesheet struct {
	*reading
	g       *grid
	refs    []ref
	unitOf  func(ref) time.Duration // from a heading; may be nil
	decimal byte
}

func (s *timesheet) text(p ref) string { return s.g.cell(int(p.row), int(p.column)) }

func (s *timesheet) errorf(p ref, format string, args ...any) *Error {
	return s.g.errorf(int(p.row), int(p.column), format, args...)
}

func (s *timesheet) ticks() ([]int64, flowshop.Unit, error) {
	ticks := make([]int64, len(s.refs))
	plain := s.unitOf == nil && all(0, len(ticks), func(i int) (ok bool) {
		ticks[i], ok = plainInt(s.text(s.refs[i]))
		return ok
	})
	if plain {
		return ticks, flowshop.Unit{}, nil
	}
	if err := s.findDecimalMark(); err != nil {
		return nil, flowshop.Unit{}, err
	}
	durations, decimals, err := s.survey()
	if err != nil {
		return nil, flowshop.Unit{}, err
	}
	fill := s.fillNumbers
	if durations {
		fill = s.fillDurations
	}
	unit, err := fill(ticks, decimals)
	return ticks, unit, err
}

// findDecimalMark checks that each cell is a time, and settles what 1,250 means
// by the cells that leave no doubt.
func (s *timesheet) findDecimalMark() error {
	var point, comma, whole bool
	unclear := -1
	for i, p := range s.refs {
		a, ok := parseAmount(s.text(p), '.')
		switch {
		case !ok || a.negative || a.huge:
			return s.notATime(p, a)
		case a.ambiguous && unclear < 0:
			unclear = i
		case !a.ambiguous:
			point, comma, whole = point || a.mark == '.', comma || a.mark == ',', whole || a.mark == 0
		}
	}
	s.decimal = '.'
	switch {
	case s.Decimal != "":
		s.decimal = s.Decimal[0]
	case comma && !point:
		s.decimal = ','
	case unclear < 0 || point && !comma:
	default:
		p := s.refs[unclear]
		isComma := func(i int) bool { return strings.Contains(s.text(s.refs[i]), ",") }
		if s.g.semicolons || count(0, len(s.refs), isComma) > 0 {
			return s.errorf(p, "%s may have decimals or thousands, and no other time tells which", quoted(s.text(p))).
				with("to give the decimal mark", "Decimal", "")
		}
		if whole {
			s.doubt(Hint{"if the point separates thousands", "Decimal", ","}, "%s was read as a decimal", quoted(s.text(p)))
		}
	}
	if s.decimal == ',' {
		s.note("decimal commas")
	}
	return nil
}

var datePattern = regexp.MustCompile(`^(\d{1,4}[-./]\d\d?[-./]\d{1,4}|\d\d?[-./ ]+\pL{3,}|\d{4}年)`)

func (s *timesheet) notATime(p ref, a amount) error {
	switch text := s.text(p); {
	case text == "":
		return s.errorf(p, "the time is missing")
	case a.negative:
		return s.errorf(p, "the time %s is negative", quoted(text))
	case a.huge:
		return s.errorf(p, "the time %s is over the limit of %d", quoted(text), flowshop.MaxTotalTime)
	case text[0] == '=' && s.g.sheet != "":
		return s.errorf(p, "the formula %s has no saved result; open the workbook in a spreadsheet and save it", quoted(text))
	case datePattern.MatchString(text) && s.g.sheet != "":
		return s.errorf(p, "%s is a date, not a time; a spreadsheet can turn 1.5 into the 1st of May", quoted(text))
	default:
		return s.errorf(p, "%s is not a time; want a number or h:mm", quoted(text))
	}
}

func (s *timesheet) amount(p ref) amount {
	a, _ := parseAmount(s.text(p), s.decimal) // findDecimalMark has checked it
	if a.unit == 0 && s.unitOf != nil {
		a.unit = s.unitOf(p)
	}
	if s.Round > 0 {
		a = a.rounded(s.Round)
	}
	return a
}

// survey finds the most decimals, and whether the times must become durations:
// some are h:mm, or their units differ.
func (s *timesheet) survey() (durations bool, decimals int, err error) {
	var unit time.Duration
	var bare, named *ref
	for i, p := range s.refs {
		a := s.amount(p)
		decimals = max(decimals, a.decimals)
		if a.unit == 0 && a.digits != 0 {
			bare = cmp.Or(bare, &s.refs[i])
		}
		if a.unit != 0 {
			unit, named = cmp.Or(unit, a.unit), cmp.Or(named, &s.refs[i])
			durations = durations || a.clock || a.unit != unit
		}
	}
	switch {
	case bare != nil && durations:
		return false, 0, s.errorf(*bare, "%s has no unit, but other times are h:mm or in several units; write it as h:mm, or as in \"5 min\"", quoted(s.text(*bare)))
	case bare != nil && named != nil:
		s.doubt(Hint{}, "only some times have a unit; the others, such as %s, were read as %s too", quoted(s.text(*bare)), unitNames[unit])
	case named != nil && !durations:
		s.note("times in %s", unitNames[unit])
	}
	return durations, decimals, nil
}

var unitNames = map[time.Duration]string{
	time.Millisecond: "milliseconds", time.Second: "seconds", time.Minute: "minutes", time.Hour: "hours", 24 * time.Hour: "days",
}

var likeMinutes = regexp.MustCompile(`^\d+[.,][0-5]\d$`)

func (s *timesheet) fillNumbers(ticks []int64, decimals int) (flowshop.Unit, error) {
	var total int64
	factor := int64(math.Pow10(min(decimals, maxDecimals)))
	for i, p := range s.refs {
		t, ok := s.amount(p).scaled(factor)
		if !ok || t > flowshop.MaxTotalTime-total {
			return flowshop.Unit{}, s.tooFine(p, decimals)
		}
		ticks[i], total = t, total+t
	}
	if len(ticks) >= 10 && decimals > 0 && all(0, len(ticks), func(i int) bool { return likeMinutes.MatchString(s.text(s.refs[i])) }) {
		s.doubt(Hint{Purpose: "if they are hours and minutes, write them as h:mm"}, "the times were read as decimals, though all end in 00 to 59")
	}
	if decimals > 0 {
		s.note("times with %s", wording.Count(decimals, "decimal"))
	}
	return flowshop.Unit{Decimals: decimals}, nil
}

// tooFine blames the time with the most decimals, or else the one at p.
func (s *timesheet) tooFine(p ref, decimals int) error {
	for _, q := range s.refs {
		if decimals > 3 && s.amount(q).decimals == decimals {
			return s.errorf(q, "the time %s has too many decimals to hold all times exactly", quoted(s.text(q))).
				with("to round them", "Round", "3")
		}
	}
	return s.errorf(p, "with %s the times pass the limit on their sum; use a coarser unit", quoted(s.text(p)))
}

func (s *timesheet) fillDurations(ticks []int64, decimals int) (flowshop.Unit, error) {
	tick := time.Minute
	for i, p := range s.refs {
		a := s.amount(p)
		ns, ok := a.scaled(max(1, int64(a.unit)))
		if !ok {
			return flowshop.Unit{}, s.tooFine(p, decimals)
		}
		for ticks[i] = ns; ns%int64(tick) != 0; {
			tick = min(tick/10, time.Second)
		}
	}
	for i := range ticks {
		ticks[i] /= int64(tick)
	}
	s.note("times as hours:minutes")
	return flowshop.Unit{Tick: tick}, nil
}
