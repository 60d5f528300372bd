package frame_test

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/permlab/permlab/frame"
	ft "github.com/permlab/permlab/frame/internal/frametest"
)

func readCSV(r io.Reader) (*frame.Frame, error) { return frame.ReadCSV(r, frame.CSVOptions{}) }

func TestRoundTrips(t *testing.T) {
	for seed := range uint64(400) {
		f := ft.Random(seed)
		for name, write := range map[string]func(io.Writer) error{"CSV": f.WriteCSV, "TSV": f.WriteTSV, "spreadsheet": f.WriteSpreadsheetCSV, "JSON": f.WriteJSON} {
			read := readCSV
			if name == "JSON" {
				read = frame.ReadJSON
			}
			ft.Expect(t, fmt.Sprint(name, " ", seed), ft.Outcome(read(strings.NewReader(written(write)))), ft.Dump(f))
		}
		if t.Failed() {
			return
		}
	}
}

const clean = "job:string time:float | Вал,12.5 | Шестерня,3"

var csvCases = []struct{ name, text, want string }{
	{"plain", "job,time\nВал,12.5\nШестерня,3", clean},
	{"Excel", "\ufeffsep=;\r\nPlan for May;\r\n;\r\njob;time;\r\nВал;12,5;\r\n;;\r\nШестерня;3;\r\n", clean},
	{"old Mac", "job\ttime\rВал\t12,5\rШестерня\t\u00a03\r", clean},
	{"comment", "# made by hand, in May\njob, time\nВал,\"12,5\"\n\nШестерня, 3\n", clean},
	{"UTF-16", ft.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("job\ttime\nВал\t12.5\nШестерня\t3")), clean},
	{"code page", ft.Must(charmap.Windows1251.NewEncoder().String("job;time\nВал;12,5\nШестерня;3")), clean},
	{"codes keep their zeros", "id,n\n007,NA\nNA,2", "id:string n:int | 007,? | NA,2"},
	{"no digit is lost to a float", "x\n1.5\n100000000000000000001", "x:string | 1.5 | 100000000000000000001"},
	{"nor behind a point", "x\n1.0\n100000000000000000001.0", "x:big | 1 | 100000000000000000001"},
	{"spaces after commas", "a, b\nx, y", "a:string b:string | x,y"},
	{"a point between commas marks decimals", "a,b\n\"1,5\",1.234", "a:float b:float | 1.5,1.234"},
	{"but between tabs it may not", "a\tb\n1,5\t1.234", "error: the point in"},
	{"too large for a float", "x\n1e999", "x:string | 1e999"},
	{"thousands", "a;b\n1.234,5;1.234\n2;1\u00a0000", "a:float b:int | 1234.5,1234 | 2,1000"},
	{"thousands with points", "a\tb\n1,234.5\t1,234", "a:float b:int | 1234.5,1234"},
	{"an ambiguous comma", "a\tb\nx\t1,234", `error: line 2, column "b": the comma in "1,234" may mark decimals or thousands`},
	{"an ambiguous point", "a;b\nx;1.234", `error: line 2, column "b": the point in "1.234" may mark decimals or thousands`},
	{"one column with decimal commas", "x\n1,5\n2,5", "x:float | 1.5 | 2.5"},
	{"one column of orders", "order\n2 1 3\n1 2 3", "order:perm | 2 1 3 | 1 2 3"},
	{"names", ",a,a,a_2\n1,2,3,4", "column_1:int a:int a_3:int a_2:int | 1,2,3,4"},
	{"only a header", "a,b\n", "a:string b:string"},
	{"an apostrophe that guards nothing", "\ufeffa,b\n's-Hertogenbosch,'=1", "a:string b:string | 's-Hertogenbosch,=1"},
	{"short row", "a,b,c\n1,2,3\n4,5\n6,7,8", "error: line 3 has 2 fields but the header has 3"},
	{"long row", "a,b\n1,2\n3,4,5", "error: line 3 has 3 fields but the header has 2"},
	{"no header", "1,2\n3,4", "error: line 1 holds numbers"},
	{"open quote", "a,b\n\"1,2\n3,4", "error: line 2"},
	{"empty", "\n\n", "error: no table"},
}

func TestReadCSV(t *testing.T) {
	for _, c := range csvCases {
		ft.Expect(t, c.name, ft.Outcome(readCSV(strings.NewReader(c.text))), c.want)
	}
}

func TestCSVOptions(t *testing.T) {
	for _, c := range []struct {
		text string
		o    frame.CSVOptions
		want string
	}{
		{"a\tb\nx\t1,234", frame.CSVOptions{Decimal: ','}, "a:string b:float | x,1.234"},
		{"a\tb\nx\t1,234", frame.CSVOptions{Decimal: '.'}, "a:string b:int | x,1234"},
		{"x,y\n1:2\n3:4", frame.CSVOptions{Separator: ':', SkipLines: 1, Names: []string{"a", "b"}}, "a:int b:int | 1,2 | 3,4"},
		{"a,b\n1.50,007", frame.CSVOptions{Kinds: map[string]frame.Kind{"a": frame.String, "b": frame.Int}}, "a:string b:int | 1.50,7"},
		{"a\n1\n\nx", frame.CSVOptions{Kinds: map[string]frame.Kind{"a": frame.Int}}, `error: line 4, column "a": "x" is not of kind int`},
		{"a\n1", frame.CSVOptions{Kinds: map[string]frame.Kind{"b": frame.Int}}, `error: column "b"`},
		{"a\n\xe8", frame.CSVOptions{Encoding: "windows-1250"}, "a:string | č"},
		{"a\n1", frame.CSVOptions{Decimal: ';'}, "error: decimal mark"},
	} {
		ft.Expect(t, c.text, ft.Outcome(frame.ReadCSV(strings.NewReader(c.text), c.o)), c.want)
	}
}

const twoRows = "job:string n:big | 1,100000000000000000001 | 2,?"

var jsonCases = []struct{ name, text, want string }{
	{"records", `[{"job": "1", "n": 100000000000000000001}, {"job": "2"}]`, twoRows},
	{"lines", "{\"job\": \"1\", \"n\": \"100000000000000000001\"}\n{\"n\": null, \"job\": \"2\"}\n", twoRows},
	{"columns", `{"job": ["1", "2"], "n": [100000000000000000001, null]}`, twoRows},
	{"pandas' default", `{"job": {"0": "1", "1": "2"}, "n": {"1": null, "0": 100000000000000000001}}`, twoRows},
	{"pandas' split", `{"columns": ["job", "n"], "index": [0, 1], "data": [["1", 100000000000000000001], ["2", null]]}`, twoRows},
	{"pandas' table", `{"schema": {}, "data": [{"job": "1", "n": 100000000000000000001}, {"job": "2"}]}`, twoRows},
	{"an order as an array", `[{"p": [2, 1]}]`, "p:perm | 2 1"},
	{"empty text is not missing", `[{"s": ""}, {"s": null}]`, "s:string |  | ?"},
	{"Python's words", `[{"x": NaN, "s": "\"NaN"}, {"x": -Infinity, "s": "Infinity"}]`, `x:float s:string | ?,"NaN | -Inf,Infinity`},
	{"no rows", `[]`, ""},
	{"nested", `[{"a": {"b": 1}}]`, `error: row 1, column "a"`},
	{"repeated key", `[{"a": 1, "a": 2}]`, "error: two values"},
	{"ragged", `{"a": [1], "b": [1, 2]}`, "error: differ"},
	{"matrix", `[[1, 2]]`, "error: not a JSON object"},
	{"cut off", "[\n{\"a\": 1},\n{\"a\"", "error: line 3: the JSON ends too soon"},
	{"trailing", `[{"a": 1}]]`, "error: after the JSON"},
	{"deep", strings.Repeat("[", 1000), "error: too deeply"},
}

func TestReadJSON(t *testing.T) {
	for _, c := range jsonCases {
		ft.Expect(t, c.name, ft.Outcome(frame.ReadJSON(strings.NewReader(c.text))), c.want)
	}
	var sparse strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&sparse, `{"k%d": 1}`, i)
	}
	ft.Expect(t, "a key for each row", ft.Outcome(frame.ReadJSON(strings.NewReader(sparse.String()))), "error: the same keys")
}

func TestReadFile(t *testing.T) {
	dir, f := t.TempDir(), ft.Random(1)
	for _, name := range []string{"a.csv", "a.excel.csv", "a.tsv", "a.JSON"} {
		if err := f.WriteFile(filepath.Join(dir, name)); err != nil {
			t.Fatal(err)
		}
		ft.Expect(t, name, ft.Outcome(frame.ReadFile(filepath.Join(dir, name))), ft.Dump(f))
	}
	huge := ft.Must(os.Create(filepath.Join(dir, "huge.csv")))
	if err := huge.Truncate(1<<30 + 1); err != nil || huge.Close() != nil {
		t.Fatal(err)
	}
	ft.Expect(t, "huge", ft.Outcome(frame.ReadFile(huge.Name())), "error: huge.csv: it is larger than the limit")
	ft.Expect(t, "folder", ft.Outcome(frame.ReadFile(dir)), "error: read "+dir)
}

// rewrites checks that a frame that was read can be shown, and survives JSON.
func rewrites(t *testing.T, f *frame.Frame) {
	t.Helper()
	_, _ = f.String(), f.HTML()
	back, err := frame.ReadJSON(strings.NewReader(written(f.WriteJSON)))
	if err != nil || back.Len() != f.Len() {
		t.Fatalf("%s\ncomes back as %s", ft.Dump(f), ft.Outcome(back, err))
	}
}

func FuzzReadCSV(f *testing.F) {
	for _, c := range csvCases {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if got, err := readCSV(strings.NewReader(text)); err == nil {
			rewrites(t, got)
		}
	})
}

func FuzzReadJSON(f *testing.F) {
	for _, c := range jsonCases {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if got, err := frame.ReadJSON(strings.NewReader(text)); err == nil {
			rewrites(t, got)
		}
	})
}

func TestUnnamedSecondColumnIsNoDecimalPart(t *testing.T) {
	got := ft.Outcome(frame.ReadCSV(strings.NewReader("a,\n1,2\n3,4\n"), frame.CSVOptions{}))
	ft.Expect(t, "two columns, one name", got, "error: names should be")
}
