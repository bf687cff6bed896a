// Package memory tells how much memory the program may count on, so that work that cannot fit is
// refused before it starts. Go cannot recover from a failed allocation.
package memory

import (
	"fmt"
	"math"
	"os"
	"runtime/debug"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// Bytes is an amount of memory.
type Bytes int64

func (b Bytes) String() string {
	if b < 1e9 {
		return fmt.Sprintf("%d MB", b/1e6)
	}
	return fmt.Sprintf("%.1f GB", float64(b)/1e9)
}

// Available returns the least of the machine's memory, the container's limit and what the process's
// limits leave. GOMEMLIMIT, if it is set, stands for the first two. The first answer is kept.
var Available = sync.OnceValue(func() Bytes {
	least := min(math.MaxInt, leftByProcessLimits())
	if set := debug.SetMemoryLimit(-1); set < math.MaxInt64 {
		return Bytes(min(least, uint64(set)))
	}
	for _, ask := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup} {
		if limit, err := ask(); err == nil && limit > 0 { // an error means no limit, or none that is known
			least = min(least, limit)
		}
	}
	return Bytes(least)
})

// Tighten has garbage collected when the heap has grown by half, unless GOGC says otherwise. A search keeps
// large tables without pointers, so this takes a quarter off its memory for next to no time.
func Tighten() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(50)
	}
}

// Economize has garbage collected more often as the heap nears what is available.
func Economize() { debug.SetMemoryLimit(int64(Available()) / 4 * 3) }
