package permspace

import (
	"flag"
	"os"
	"testing"
)

func TestMain(m *testing.M) {
	// Defaults, which the command line may override.
	_ = flag.Set("rapid.seed", "1")
	_ = flag.Set("rapid.nofailfile", "true")
	os.Exit(m.Run())
}
