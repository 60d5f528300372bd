package flowshop

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/permlab/permlab/frame"
)

// Unit says what one tick is, so that decimal times and durations are held
// exactly as integers. The zero value is the plain number 1. At most one field
// may be set.
type Unit struct {
	Decimals int           // 0 to 15; 12.5 is 125 ticks with Decimals 1
	Tick     time.Duration // 1:30 is 90 ticks with Tick time.Minute
}

// maxDecimals is the most that a float64 always shows unchanged.
const maxDecimals = 15

func (u Unit) validate() error {
	switch {
	case u.Decimals < 0 || u.Decimals > maxDecimals:
		return fmt.Errorf("the unit has %d decimals; want 0 to %d", u.Decimals, maxDecimals)
	case u.Tick < 0:
		return fmt.Errorf("the unit's tick is %v; want a positive duration", u.Tick)
	case u.Tick > 0 && u.Decimals > 0:
		return fmt.Errorf("the unit has both %d decimals and a tick of %v; want one of them", u.Decimals, u.Tick)
	}
	return nil
}

// Float returns ticks as a number in the user's unit; a duration is in hours.
func (u Unit) Float(ticks int64) float64 {
	switch {
	case u.Tick > 0:
		return float64(ticks) * float64(u.Tick) / float64(time.Hour)
	case u.Decimals > 0:
		return float64(ticks) / math.Pow10(u.Decimals)
	}
	return float64(ticks)
}

// Format writes ticks exactly in the user's unit: "1278", "12.5", "1:30" or,
// if a tick is no whole number of minutes, "1:30:15".
func (u Unit) Format(ticks int64) string {
	sign, size := "", big.NewInt(ticks)
	if ticks < 0 {
		sign = "-"
		size.Neg(size)
	}
	switch {
	case u.validate() != nil:
		return strconv.FormatInt(ticks, 10)
	case u.Tick > 0:
		return sign + u.clock(size)
	}
	return sign + pointed(size.String(), u.Decimals)
}

func (u Unit) clock(ticks *big.Int) string {
	hours, rest := new(big.Int).Mul(ticks, big.NewInt(int64(u.Tick))), new(big.Int)
	hours.QuoRem(hours, big.NewInt(int64(time.Hour)), rest)
	d := time.Duration(rest.Int64())
	s := fmt.Sprintf("%v:%02d", hours, int64(d/time.Minute))
	if u.Tick%time.Minute != 0 {
		s += ":" + pointed(fmt.Sprintf("%011d", int64(d%time.Minute)), 9)
	}
	return s
}

// pointed puts a decimal point before the last digits and drops trailing zeros.
func pointed(digits string, decimals int) string {
	digits = strings.Repeat("0", max(0, decimals+1-len(digits))) + digits
	cut := len(digits) - decimals
	if fraction := strings.TrimRight(digits[cut:], "0"); fraction != "" {
		return digits[:cut] + "." + fraction
	}
	return digits[:cut]
}

// Column returns ticks as a column in the user's unit: integers, floats or
// durations. Durations beyond the 292 years of a [time.Duration] turn the
// column into floats, in hours.
func (u Unit) Column(name string, ticks []int64) frame.Column {
	if u == (Unit{}) {
		return frame.Int64s(name, ticks)
	}
	if durations, ok := u.durations(ticks); ok {
		return frame.Durations(name, durations)
	}
	floats := make([]float64, len(ticks))
	for i, t := range ticks {
		floats[i] = u.Float(t)
	}
	return frame.Floats(name, floats)
}

func (u Unit) durations(ticks []int64) ([]time.Duration, bool) {
	if u.Tick <= 0 {
		return nil, false
	}
	most := math.MaxInt64 / int64(u.Tick)
	durations := make([]time.Duration, len(ticks))
	for i, t := range ticks {
		if t > most || t < -most {
			return nil, false
		}
		durations[i] = time.Duration(t) * u.Tick
	}
	return durations, true
}
