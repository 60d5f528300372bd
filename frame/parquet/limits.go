package parquet

import (
	"fmt"
	"io"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

const (
	maxCells    = 100_000_000
	maxUnpacked = 1 << 30
)

var errUnpacked = fmt.Errorf("it unpacks to more than the limit of %d MiB", maxUnpacked>>20)

// checkSizes holds the footer to the limits, and each page to the footer. The library
// allocates whatever a page's header claims.
func checkSizes(r io.ReaderAt, size int64, meta *format.FileMetaData) error {
	if columns := int64(max(len(meta.Schema)-1, 1)); meta.NumRows > maxCells/columns {
		return fmt.Errorf("%d rows of %d columns exceed the limit of %d cells", meta.NumRows, columns, maxCells)
	}
	var rows, unpacked, packed int64
	for _, group := range meta.RowGroups {
		if group.NumRows < 0 || group.NumRows > meta.NumRows-rows {
			return errDamaged
		}
		rows += group.NumRows
		for k := range group.Columns {
			chunk := &group.Columns[k].MetaData
			if chunk.NumValues != group.NumRows || chunk.TotalUncompressedSize < 0 ||
				chunk.TotalCompressedSize < 0 || chunk.TotalCompressedSize > size-packed {
				return errDamaged
			}
			if chunk.TotalUncompressedSize > maxUnpacked-unpacked {
				return errUnpacked
			}
			unpacked, packed = unpacked+chunk.TotalUncompressedSize, packed+chunk.TotalCompressedSize
			if err := checkPages(r, chunk); err != nil {
				return err
			}
		}
	}
	return nil
}

func checkPages(r io.ReaderAt, chunk *format.ColumnMetaData) error {
	if chunk.NumValues == 0 {
		return nil
	}
	start := chunk.DataPageOffset
	if chunk.DictionaryPageOffset != 0 {
		start = chunk.DictionaryPageOffset
	}
	data := make([]byte, chunk.TotalCompressedSize)
	if n, _ := r.ReadAt(data, start); n < len(data) {
		return errDamaged
	}
	values, unpacked := chunk.NumValues, chunk.TotalUncompressedSize
	for len(data) > 0 {
		var h format.PageHeader
		in := new(thrift.CompactProtocol).NewReaderFromBytes(data)
		if err := thrift.NewDecoder(in).Decode(&h); err != nil {
			return fmt.Errorf("%w: %w", errDamaged, err)
		}
		data = data[in.BytesRead():]
		v1, v2, entries := h.DataPageHeader.V.NumValues, h.DataPageHeaderV2.V.NumValues, h.DictionaryPageHeader.V.NumValues
		values -= int64(v1) + int64(v2)
		unpacked -= int64(h.UncompressedPageSize)
		if min(v1, v2, entries, h.UncompressedPageSize, h.CompressedPageSize) < 0 || min(values, unpacked) < 0 ||
			int(h.CompressedPageSize) > len(data) || int64(entries) > 8*int64(h.UncompressedPageSize) {
			return errDamaged
		}
		data = data[h.CompressedPageSize:]
	}
	return nil
}
