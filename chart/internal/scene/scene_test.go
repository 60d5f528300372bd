package scene

import (
	"bytes"
	"fmt"
	"image/color"
	"image/png"
	"strings"
	"testing"
)

func TestClipping(t *testing.T) {
	r := Rect{0, 0, 10, 10}
	if got := fmt.Sprint(r.ClipLine([]Point{{-10, 0}, {5, 0}, {5, 20}, {7, 0}, {20, 0}})); got != "[[{0 0} {5 0} {5 10}] [{6 10} {7 0} {10 0}]]" {
		t.Errorf("line: %s", got)
	}
	if got := fmt.Sprint(r.ClipPolygon(Rect{5, -5, 15, 5}.Corners())); got != "[{5 0} {10 0} {10 5} {5 5}]" {
		t.Errorf("polygon: %s", got)
	}
}

func TestThinKeepsSpikes(t *testing.T) {
	line := []Point{{0, 5}, {0.1, 6}, {0.2, 99}, {0.25, 4}, {0.3, 1}, {0.4, 5}, {3, 5}, {9, 5}}
	if got := fmt.Sprint(Thin(line, false)); got != "[{0 5} {0.2 99} {0.3 1} {0.4 5} {9 5}]" {
		t.Error(got)
	}
}

func TestWrap(t *testing.T) {
	f := Font{Size: 10} // a digit is 5.56 wide, a space 2.78
	for _, c := range []struct{ text, want string }{
		{"11 22 33", `["11 22" "33"] true`},
		{"1234567", `["12345" "67"] false`},
		{"11 22 33 44 55 66", `["11 22" "33…6"] false`},
	} {
		lines, whole := f.Wrap(c.text, 28, 2)
		if got := fmt.Sprintf("%q %v", lines, whole); got != c.want {
			t.Errorf("%s: got %s, want %s", c.text, got, c.want)
		}
	}
}

func TestFormatsPlaceShapes(t *testing.T) {
	red := color.NRGBA{R: 255, A: 255}
	s := &Scene{Width: 40, Height: 20}
	s.Rect(Style{Fill: red}, Rect{1, 2, 10.54, 8})
	s.Rect(Style{Fill: red}, Rect{20, 2, 30, 8})
	if want := `<path d="m1 2h9.5v6h-9.5zm19 0h10v6h-10z" fill="#ff0000"/>`; !strings.Contains(s.SVG(), want) {
		t.Errorf("the SVG lacks %s:\n%s", want, s.SVG())
	}
	var b bytes.Buffer
	if err := s.WritePNG(&b); err != nil {
		t.Fatal(err)
	}
	img, err := png.Decode(&b)
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(img.At(50, 10), img.At(30, 10), img.At(50, 30)); got != "{255 0 0 255} {255 255 255 255} {255 255 255 255}" {
		t.Errorf("pixels: %s", got)
	}
}
