package display_test

import (
	"errors"
	"fmt"
	"image"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/permlab/permlab/display"
)

func Example() {
	d := display.Math(`\sum_i x_i`) // in a cell: Display(d), or d as the last line
	fmt.Println(d.Data[display.MIMETypeLatex])
	// Output: $$\sum_i x_i$$
}

type badge string

func (b badge) HTML() string { return "<b>" + string(b) + "</b>" }

func ExampleAuto() {
	fmt.Println(display.Auto(badge("new")).Data[display.MIMETypeHTML])
	// Output: <b>new</b>
}

func TestFormats(t *testing.T) {
	for i, c := range []struct {
		data       display.Data
		mime, want string
	}{
		{display.HTML("<p>"), "text/html", "<p>"},
		{display.Markdown("*"), "text/markdown", "*"},
		{display.SVG("<svg/>"), "image/svg+xml", "<svg/>"},
		{display.JavaScript("f()"), "application/javascript", "f()"},
		{display.JSON(map[string]any{"a": "b"}), "application/json", "map[a:b]"},
		{display.Latex("$x$"), "text/latex", "$x$"},
		{display.PNG([]byte("p")), "image/png", "p"},
		{display.JPEG([]byte("j")), "image/jpeg", "j"},
		{display.PDF([]byte("d")), "application/pdf", "d"},
		{display.Image(image.NewGray(image.Rect(0, 0, 1, 1))), "image/png", "\x89PNG"},
		{display.MIME(display.MIMEMap{"a/b": "c"}, nil), "a/b", "c"},
		{display.MakeData("text/plain", []byte("bytes")), "text/plain", "bytes"},
		{display.Any("text/csv", strings.NewReader("a,b")), "text/csv", "a,b"},
		{display.Auto("<p>"), "text/plain", "<p>"},
		{display.Auto(12), "text/plain", "12"},
		{display.Auto([]byte("\xff\xd8\xff")), "image/jpeg", "\xff"},
		{display.Auto([]byte("%PDF-1")), "application/pdf", "%PDF"},
		{display.Auto([]byte("<?xml version='1.0'?>\n<svg/>")), "image/svg+xml", "<?xml"},
		{display.Auto([]byte("<!DOCTYPE html><svg/>")), "text/html", "<!"},
		{display.Auto([]byte("<div><svg/></div>")), "text/html", "<div"},
		{display.Auto([]byte{}), "text/plain", ""},
	} {
		if content := c.data.Data[c.mime]; content == nil || !strings.HasPrefix(fmt.Sprintf("%s", content), c.want) {
			t.Errorf("case %d: got %q, want %s %q", i, c.data.Data, c.mime, c.want)
		}
	}
}

func TestFailuresAreHeld(t *testing.T) {
	for i, d := range []display.Data{
		display.File("", "no such file"), display.Image(nil), display.Auto(iotest.ErrReader(errors.New("broken"))),
	} {
		if _, ok := d.Data[display.MIMETypeText].(error); !ok {
			t.Errorf("case %d: got %v", i, d)
		}
	}
}
