package testtool

import (
	"fmt"
	"math/rand/v2"
	"net"
	"testing"
)

// FreePort returns an unused port on 127.0.0.1 for a program that cannot be
// handed a listener. It lies below the range that the system gives to outgoing
// connections and to listeners on port 0, so those cannot take it meanwhile.
func FreePort(t testing.TB) int {
	t.Helper()
	var err error
	for range 100 {
		port := 12000 + rand.IntN(20000)
		var l net.Listener
		if l, err = net.Listen("tcp", fmt.Sprintf("127.0.0.1:%d", port)); err == nil {
			_ = l.Close()
			return port
		}
	}
	t.Fatalf("no free port on 127.0.0.1: %v", err)
	return 0
}
