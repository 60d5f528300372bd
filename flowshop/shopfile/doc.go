// Package shopfile reads and writes flow shop and job shop instances.
//
// [Load] is the one call that most files need. It detects the encoding, the
// separator and the layout: Taillard's and the OR-Library's text, bare matrices,
// wide and long tables in CSV or xlsx, and JSON. [ReadFile] also returns a
// [Report] of how it read, and takes [Options] that override each guess.
// [FromFrame] and [FromMatrix] read tables that are already in memory.
//
// Times are exact. Decimals and durations such as 1:30 become whole ticks, and
// the instance's [flowshop.Unit] says what a tick is. A negative, missing or
// non-numeric time is an [*Error] with its place in the file. Where two readings
// are plausible, the report holds a [Doubt] that names the option for the other.
//
// Time and memory are linear in the size of the file, up to [MaxFileSize] and the
// limits of package flowshop.
package shopfile
