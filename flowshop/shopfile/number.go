package shopfile

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const maxDecimals = 15 // as in flowshop.Unit

// An amount is digits × 10^−decimals, exactly.
type amount struct {
	digits    int64
	decimals  int
	negative  bool
	huge      bool          // digits would not hold it
	mark      byte          // the decimal mark that it shows or implies, if any
	ambiguous bool          // as 1,250: its mark may separate thousands
	unit      time.Duration // written beside it
	clock     bool          // written h:mm[:ss] or 1h30, and held in seconds
}

// plainInt parses the digits that nearly all cells hold.
func plainInt(s string) (int64, bool) {
	var n int64
	for i := range len(s) {
		if s[i]-'0' > 9 {
			return 0, false
		}
		n = n*10 + int64(s[i]-'0')
	}
	return n, len(s) > 0 && len(s) <= 15
}

// wholeNumber parses a count or an id, which a spreadsheet may write as 3.0.
func wholeNumber(s string) (int, bool) {
	n, ok := plainInt(s)
	if !ok {
		a, parsed := parseAmount(s, '.')
		n, ok = a.digits, parsed && a.decimals == 0 && !a.negative && !a.huge && a.unit == 0
	}
	return int(n), ok && n <= math.MaxInt
}

func classify(s string) class {
	if s == "" {
		return empty
	}
	if _, ok := plainInt(s); ok {
		return number
	}
	if _, ok := parseAmount(s, '.'); ok {
		return number
	}
	if len(s) <= 12 && (placeholders[strings.ToLower(s)] || s[0] == '#' && strings.ContainsAny(s[len(s)-1:], "!?")) {
		return broken
	}
	return word
}

var placeholders = setOf("n/a na n.a. #n/a nan null none nil inf +inf -inf infinity -infinity ∞ ? ?? ??? - -- – — tbd #н/д")

func isDash(s string) bool { return s == "-" || s == "--" || s == "–" || s == "—" }

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for w := range strings.FieldsSeq(words) {
		set[w] = true
	}
	return set
}

var unitWords = func() map[string]time.Duration {
	units := map[string]time.Duration{}
	for unit, words := range map[time.Duration]string{
		time.Millisecond: "ms",
		time.Second:      "s sec secs second seconds sek seg с сек 秒",
		time.Minute:      "min mins minute minutes minuten minutos minuti minuty minut мин минут минуты хв dk 分 分钟 분",
		time.Hour:        "h hr hrs hour hours std stunden heures horas ore godz hod ч час часов часы год 小时",
		24 * time.Hour:   "day days tage jours dias dni дн дней",
	} {
		for w := range setOf(words) {
			units[w] = unit
		}
	}
	return units
}()

var (
	hoursAndMinutes = regexp.MustCompile(`^(\d+) ?h ?(\d\d?)(?: ?m(?:in)?(?: ?(\d\d?(?:\.\d+)?) ?s)?)?$`)
	daysAndClock    = regexp.MustCompile(`^(\d{1,6}) days?,? (\d+:.*)$`) // as pandas and Python write
)

// parseAmount reads a number as people and programs write it. Where its only
// mark could be either kind, the decimal mark is the one given.
func parseAmount(s string, decimal byte) (a amount, ok bool) {
	if len(s) > 64 || s == "" || s[0] >= 'A' && s[0] < utf8.RuneSelf {
		return a, false
	}
	if strings.IndexFunc(s, func(r rune) bool { return r >= utf8.RuneSelf }) >= 0 {
		s = strings.NewReplacer("−", "-", "–", "-", "’", "'").Replace(norm.NFKC.String(s))
	}
	s, negative := cutSign(s)
	if s == "" || s[0]-'0' > 9 && s[0] != '.' && s[0] != ',' {
		return a, false
	}
	a, ok = parseUnsigned(s, decimal)
	a.negative = negative && (a.digits != 0 || a.huge)
	return a, ok
}

// cutSign knows the accountants' (5) and 5- too.
func cutSign(s string) (rest string, negative bool) {
	switch last := len(s) - 1; {
	case s[0] == '-' || s[0] == '+':
		return s[1:], s[0] == '-'
	case s[0] == '(' && s[last] == ')':
		return s[1:last], true
	case s[last] == '-':
		return s[:last], true
	}
	return s, false
}

func parseUnsigned(s string, decimal byte) (amount, bool) {
	if strings.Contains(s, ":") {
		return parseClock(s)
	}
	if strings.Contains(s, "h") {
		if m := hoursAndMinutes.FindStringSubmatch(s); m != nil {
			return clockOf(m[1], m[2], m[3])
		}
	}
	digits := strings.TrimRightFunc(s, func(r rune) bool { return r < '0' || r > '9' })
	suffix := strings.TrimFunc(s[len(digits):], func(r rune) bool { return r == '.' || unicode.IsSpace(r) })
	a, ok := parseDecimal(digits, decimal)
	if suffix != "" {
		if len(suffix) > 1 { // 3S and 2H are likelier names
			suffix = strings.ToLower(suffix)
		}
		a.unit = unitWords[suffix]
		ok = ok && a.unit != 0
	}
	return a, ok
}

func parseClock(s string) (amount, bool) {
	days := int64(0)
	if strings.Contains(s, "day") {
		if m := daysAndClock.FindStringSubmatch(s); m != nil {
			days, _ = plainInt(m[1])
			s = m[2]
		}
	}
	// An American spreadsheet saves the time cell 0:45 as 12:45:00 AM.
	s, am := strings.CutSuffix(s, " AM")
	s, pm := strings.CutSuffix(s, " PM")
	hours, rest, _ := strings.Cut(strings.TrimSuffix(s, " h"), ":")
	minutes, seconds, long := strings.Cut(rest, ":")
	h, ok := plainInt(hours)
	if am || pm {
		ok, h = ok && h >= 1 && h <= 12, h%12
	}
	if pm {
		h += 12
	}
	if !ok || len(minutes) != 2 || long && len(seconds) < 2 {
		return amount{}, false
	}
	return clockOf(strconv.FormatInt(h+24*days, 10), minutes, seconds)
}

func clockOf(hours, minutes, seconds string) (amount, bool) {
	whole, fraction, _ := strings.Cut(strings.Replace(seconds, ",", ".", 1), ".")
	h, okH := plainInt(hours)
	m, okM := plainInt(minutes)
	s, okS := plainInt("0" + whole)
	a, ok := amountOf(strconv.FormatInt(h*3600+m*60+s, 10), fraction, 0)
	a.clock, a.unit = true, time.Second
	return a, ok && okH && okM && okS && m < 60 && s < 60
}

func parseDecimal(s string, decimal byte) (amount, bool) {
	exponent := 0
	if i := strings.IndexAny(s, "eE"); i >= 0 {
		var err error
		if exponent, err = strconv.Atoi(s[i+1:]); err != nil || exponent < -999 || exponent > 999 {
			return amount{}, false
		}
		if s = s[:i]; strings.Contains(s, ",") {
			decimal = ','
		} else {
			decimal = '.'
		}
		whole, fraction, _ := strings.Cut(s, string(decimal))
		return amountOf(whole, fraction, exponent)
	}
	whole, fraction, mark, ambiguous := s, "", byte(0), false
	if i := strings.LastIndexAny(s, ".,"); i >= 0 {
		_, grouped := ungroup(s, s[i])
		ambiguous = grouped && strings.IndexByte(s, s[i]) == i
		if mark = s[i]; grouped && (!ambiguous || mark != decimal) {
			mark = '.' + ',' - mark
		} else {
			whole, fraction = s[:i], s[i+1:]
		}
	}
	if i := strings.IndexAny(whole, " '.,"); i >= 0 {
		var grouped bool
		separator := whole[i]
		if whole, grouped = ungroup(whole, separator); !grouped || separator == mark {
			return amount{}, false
		}
	}
	a, ok := amountOf(whole, fraction, 0)
	a.mark, a.ambiguous = mark, ambiguous
	return a, ok
}

// ungroup removes the separators of thousands, if they stand where such do.
func ungroup(s string, separator byte) (string, bool) {
	if len(s)%4 == 0 || len(s) < 5 || s[0] == '0' {
		return s, false
	}
	for i := range len(s) {
		if between := (len(s)-i)%4 == 0; between && s[i] != separator || !between && s[i]-'0' > 9 {
			return s, false
		}
	}
	return strings.ReplaceAll(s, string(separator), ""), true
}

// amountOf returns whole.fraction × 10^exponent. Decimals past the 15th
// significant digit are the noise of binary floats, and are rounded away as a
// spreadsheet does: 0.30000000000000004 is 0.3.
func amountOf(whole, fraction string, exponent int) (amount, bool) {
	digits := whole + fraction
	if digits == "" || !all(0, len(digits), func(i int) bool { return digits[i]-'0' <= 9 }) {
		return amount{}, false
	}
	digits = strings.TrimLeft(digits, "0")
	a := amount{decimals: len(fraction) - exponent}
	var carry int64
	if noise := min(len(digits)-15, a.decimals); noise > 0 {
		if digits[len(digits)-noise] >= '5' {
			carry = 1
		}
		digits, a.decimals = digits[:len(digits)-noise], a.decimals-noise
	}
	if digits == "" {
		return amount{}, true
	}
	if len(digits)-min(a.decimals, 0) > 18 {
		return amount{huge: true}, true
	}
	a.digits, _ = strconv.ParseInt(digits, 10, 64) // at most 18 digits
	a.digits += carry
	for ; a.decimals < 0; a.decimals++ {
		a.digits *= 10
	}
	return a.reduced(), true
}

func (a amount) reduced() amount {
	for a.decimals > 0 && a.digits%10 == 0 {
		a.digits, a.decimals = a.digits/10, a.decimals-1
	}
	return a
}

// rounded rounds half away from zero.
func (a amount) rounded(decimals int) amount {
	for ; a.decimals > decimals; a.decimals-- {
		if a.decimals == decimals+1 {
			a.digits += 5
		}
		a.digits /= 10
	}
	return a.reduced()
}

// scaled returns the amount times factor, if that is a whole number below 2^63.
func (a amount) scaled(factor int64) (int64, bool) {
	digits := a.digits
	for range a.decimals {
		for _, prime := range [...]int64{2, 5} {
			switch {
			case factor%prime == 0:
				factor /= prime
			case digits%prime == 0:
				digits /= prime
			default:
				return 0, false
			}
		}
	}
	return digits * factor, !a.huge && digits <= math.MaxInt64/factor
}

func (a amount) float() float64 {
	x := float64(a.digits) / math.Pow10(a.decimals)
	if a.clock {
		x /= 3600
	}
	return x
}

// unambiguous spells a program's number so that no guess applies to its point.
func unambiguous(s string) string {
	if i := len(s) - 4; i > 0 && s[i] == '.' && !strings.ContainsAny(s, "eE:") {
		return s + "0"
	}
	return s
}
