package scene

import (
	"bytes"
	"io"
	"time"

	"codeberg.org/go-pdf/fpdf"
)

// points is the size of a CSS pixel.
const points = 0.75

// WritePDF writes one page of the scene's size, with the characters it uses embedded.
func (s *Scene) WritePDF(w io.Writer) error {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: s.Width * points, Ht: s.Height * points}})
	// One scene, one file.
	doc.SetCatalogSort(true)
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.SetAutoPageBreak(false, 0)
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	for _, shape := range s.Shapes {
		shape.pdf(doc)
	}
	doc.SetAlpha(1, "Normal")
	styles := map[bool]string{true: "B"}
	added := map[bool]bool{}
	for _, t := range s.Texts {
		if !added[t.Bold] {
			added[t.Bold] = true
			// The library writes into the bytes it is given.
			doc.AddUTF8FontFromBytes("LiberationSans", styles[t.Bold], bytes.Clone(t.file()))
		}
		doc.SetTextColor(int(t.Color.R), int(t.Color.G), int(t.Color.B))
		for _, run := range t.runs() {
			doc.SetFont("LiberationSans", styles[t.Bold], run.Size*points)
			doc.TransformBegin()
			doc.TransformRotate(t.Angle, t.At.X*points, t.At.Y*points)
			doc.Text(run.At.X*points, run.At.Y*points, run.drawable(run.Body))
			doc.TransformEnd()
		}
	}
	return doc.Output(w)
}

func (shape Shape) pdf(doc *fpdf.Fpdf) {
	if fill := shape.Fill; fill.A > 0 {
		doc.SetFillColor(int(fill.R), int(fill.G), int(fill.B))
		doc.SetAlpha(float64(fill.A)/255, "Normal")
		shape.tracePDF(doc, "F")
	}
	if stroke := shape.Stroke; stroke.A > 0 {
		dash := make([]float64, len(shape.Dash))
		for i, d := range shape.Dash {
			dash[i] = d * points
		}
		doc.SetDrawColor(int(stroke.R), int(stroke.G), int(stroke.B))
		doc.SetAlpha(float64(stroke.A)/255, "Normal")
		doc.SetLineWidth(shape.Width * points)
		doc.SetDashPattern(dash, 0)
		shape.tracePDF(doc, "D")
	}
}

func (shape Shape) tracePDF(doc *fpdf.Fpdf, operator string) {
	if shape.Radius > 0 {
		for _, path := range shape.Paths {
			doc.Circle(path[0].X*points, path[0].Y*points, shape.Radius*points, operator)
		}
		return
	}
	for _, path := range shape.Paths {
		doc.MoveTo(path[0].X*points, path[0].Y*points)
		for _, p := range path[1:] {
			doc.LineTo(p.X*points, p.Y*points)
		}
		if shape.Closed {
			doc.ClosePath()
		}
	}
	doc.DrawPath(operator)
}
