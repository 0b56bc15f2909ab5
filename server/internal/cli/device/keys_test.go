package device

import (
	"fmt"
	"slices"
	"sync"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func keyFor(app App, token string) Key {
	return Key{App: app.String(), Token: token, RevokeAt: "https://door.test/oauth/revoke"}
}

func TestOfSignInsAtOnceEveryKeyIsKeptOrHandedBack(t *testing.T) {
	t.Parallel()
	keys := Keys{Folder: t.TempDir()}
	apps := []App{mustParse(t, "https://wiki.test"), mustParse(t, "http://wiki.test"), mustParse(t, "http://[::1]:8080")}
	want, got := make([]string, 12), make([]string, 12)
	var group sync.WaitGroup
	for i := range want {
		want[i] = fmt.Sprintf("dbb_%02d", i)
		group.Go(func() {
			app := apps[i%len(apps)]
			old, err := keys.Replace(t.Context(), app, keyFor(app, want[i]))
			if got[i] = old.Token; err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	for _, app := range apps {
		kept, err := keys.Get(app)
		apptest.Check(t, err)
		got = append(got, kept.Token)
	}
	slices.Sort(got)
	apptest.Equal(t, "keys", got[len(apps):], want)
}

func TestRemoveSparesANewerKey(t *testing.T) {
	t.Parallel()
	keys, app := Keys{Folder: t.TempDir()}, mustParse(t, "https://wiki.test")
	_, err := keys.Replace(t.Context(), app, keyFor(app, "dbb_new"))
	apptest.Check(t, err)

	apptest.Check(t, keys.Remove(t.Context(), app, keyFor(app, "dbb_old")))
	kept, err := keys.Get(app)
	apptest.Check(t, err)
	apptest.Check(t, keys.Remove(t.Context(), app, kept))
	_, err = keys.Get(app)
	failsWith(t, err, "no key is kept")
}
