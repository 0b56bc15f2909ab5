//go:build linux

package chaos_test

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"strconv"
	"sync"
	"syscall"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

// ledger holds what the server acknowledged: for each key, the status that it must give.
type ledger struct {
	sync.Mutex
	want map[string]int
}

func (l *ledger) note(token string, status int) {
	l.Lock()
	defer l.Unlock()
	l.want[token] = status
}

func (l *ledger) count(status int) (n int) {
	l.Lock()
	defer l.Unlock()
	for _, want := range l.want {
		if want == status {
			n++
		}
	}
	return n
}

// write creates keys, and revokes them if asked to, until the server is gone.
func (l *ledger) write(c *apptest.Client, revokes bool) {
	for {
		made := c.Post("/api/keys", object{"name": "k"})
		if made.Status != 201 {
			return
		}
		// A key whose deletion is not acknowledged may be in either state, so it is not noted.
		if !revokes {
			l.note(made.Text("key"), 200)
		} else if c.Delete("/api/keys/"+made.Text("id")).Status == 204 {
			l.note(made.Text("key"), 401)
		}
	}
}

func TestKillDuringWritesLosesNothingAcknowledged(t *testing.T) {
	rounds, _ := strconv.Atoi(cmp.Or(os.Getenv("SOAK_ROUNDS"), "3"))
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		p, owner := start(t, db)
		all := &ledger{want: map[string]int{owner.Token: 200}}
		for round := range rounds {
			// Each round has its own person, who would otherwise run out of keys.
			name := fmt.Sprint("writer", round)
			run(db, "user", "create", name, "--password-stdin")
			c := p.nobody.Login(name, apptest.Password).Want(200).Session()
			this := &ledger{want: map[string]int{c.Token: 200}}
			var writers sync.WaitGroup
			for i := range 4 {
				writers.Go(func() { this.write(c, i > 0) })
			}
			apptest.Eventually(t, "writes", func() bool { return this.count(401) > round%5 && this.count(200) > 5 })
			p.kill()
			writers.Wait()
			p.run()
			p.await("/ready")
			maps.Copy(all.want, this.want)
			if round == rounds-1 {
				this = all
			}
			for token, status := range this.want {
				p.nobody.Bearer(token).Me().Want(status)
			}
		}
		t.Logf("%d rounds: %d keys kept, %d stayed revoked", rounds, all.count(200), all.count(401))
		contains(t, run(db, "doctor"), "ok       database")
	})
}

func TestSIGTERMWritesWhatIsPendingAndExitsCleanly(t *testing.T) {
	t.Parallel()
	p, owner := start(t, apptest.SQLite(t))
	key := owner.NewKey(nil)
	key.Socket(p.origin + "/ws")
	apptest.Check(t, p.cmd.Process.Signal(syscall.SIGTERM))
	apptest.Check(t, p.cmd.Wait())
	p.run()
	p.await("/ready")
	apptest.Equal(t, "last use was lost", owner.Get("/api/keys").Want(200).Value("keys.0.last_used_at") == nil, false)
}
