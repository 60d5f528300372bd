package scene

import (
	"image/color"
	"image/png"
	"io"
	"math"
	"slices"

	"git.sr.ht/~sbinet/gg"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
)

// maxPixels bounds the image at 128 MB.
const maxPixels = 32 << 20

// WritePNG draws the scene with two pixels to each of its own, or fewer if it is huge.
func (s *Scene) WritePNG(w io.Writer) error {
	scale := min(2, math.Sqrt(maxPixels/(s.Width*s.Height)))
	dc := gg.NewContext(int(math.Ceil(s.Width*scale)), int(math.Ceil(s.Height*scale)))
	dc.SetColor(color.White)
	dc.Clear()
	dc.SetLineCapButt()
	for _, shape := range s.Shapes {
		shape.raster(dc, scale)
	}
	faces := map[Font]font.Face{}
	for _, t := range s.Texts {
		dc.Push()
		dc.RotateAbout(gg.Radians(-t.Angle), t.At.X*scale, t.At.Y*scale)
		dc.SetColor(t.Color)
		for _, run := range t.runs() {
			if faces[run.Font] == nil {
				face, err := opentype.NewFace(parsedFonts()[run.Bold], &opentype.FaceOptions{Size: run.Size * scale, DPI: 72})
				if err != nil {
					return err
				}
				faces[run.Font] = face
			}
			dc.SetFontFace(faces[run.Font])
			dc.DrawString(run.drawable(run.Body), run.At.X*scale, run.At.Y*scale)
		}
		dc.Pop()
	}
	return png.Encode(w, dc.Image())
}

func (shape Shape) raster(dc *gg.Context, scale float64) {
	dash := slices.Clone(shape.Dash)
	for i := range dash {
		dash[i] *= scale
	}
	dc.SetDash(dash...)
	dc.SetLineWidth(shape.Width * scale)
	// The rasterizer's time is quadratic in the edges that cross a row of pixels.
	for paths := range slices.Chunk(shape.Paths, 2000) {
		for _, path := range paths {
			if shape.Radius > 0 {
				dc.DrawCircle(path[0].X*scale, path[0].Y*scale, shape.Radius*scale)
				continue
			}
			dc.NewSubPath()
			for _, p := range path {
				dc.LineTo(p.X*scale, p.Y*scale)
			}
			if shape.Closed {
				dc.ClosePath()
			}
		}
		if shape.Fill.A > 0 {
			dc.SetColor(shape.Fill)
			dc.FillPreserve()
		}
		if shape.Stroke.A > 0 {
			dc.SetColor(shape.Stroke)
			dc.StrokePreserve()
		}
		dc.ClearPath()
	}
}
