package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/store"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

// keysOf returns the API keys of the one person who is named, or else everyone's.
func (r run) keysOf(ctx context.Context, names []string) ([]store.OwnedKey, error) {
	if len(names) == 0 {
		return r.Store.OwnedKeys(ctx, "")
	}
	u, err := r.findPerson(ctx, names[0])
	if err != nil {
		return nil, err
	}
	return r.Store.OwnedKeys(ctx, u.ID)
}

// listedKey is a key as the API has it, and whose it is.
type listedKey struct {
	api.Key
	Username string `json:"username"`
	State    string `json:"state"`
}

func keyState(k store.OwnedKey) string {
	past := func(t *time.Time) bool { return t != nil && !t.After(time.Now()) }
	switch {
	case k.Disabled:
		return "disabled"
	case past(k.ExpiresAt):
		return "expired"
	case !k.OwnerActive:
		return "owner-disabled"
	case past(k.OwnerExpiresAt):
		return "owner-expired"
	}
	return "active"
}

func keyList() *cobra.Command {
	cmd := &cobra.Command{
		Use: "list [NAME]", Short: "List everyone's API keys, or one person's", Example: "  stagedoor key list\n  stagedoor key list owner --json",
		Args: afterOptional(), ValidArgsFunction: cobra.NoFileCompletions,
	}
	appNames := map[string]string{}
	fetch := func(ctx context.Context, r run) (keys []listedKey, err error) {
		apps, err := r.Apps.Stored(ctx)
		if err != nil {
			return nil, err
		}
		for _, app := range apps {
			appNames[app.ID] = app.Name
		}
		stored, err := r.keysOf(ctx, r.args)
		for _, k := range stored {
			keys = append(keys, listedKey{reply.Key(k.Key), k.Username, keyState(k)})
		}
		return keys, err
	}
	return listing(cmd, "OWNER\tNAME\tPREFIX\tACCESS\tAPPS\tSTATE\tEXPIRES\tLAST USED\tID", fetch, func(k listedKey) []string {
		access := "write"
		if k.ReadOnly {
			access = "read"
		}
		if k.Manage {
			access += ",manage"
		}
		var apps []string
		for _, id := range k.AppIds {
			apps = append(apps, cmp.Or(appNames[id], "(deleted)"))
		}
		return []string{k.Username, k.Name, k.Prefix, access, cmp.Or(strings.Join(apps, ","), "all"), k.State, timeOrNever(k.ExpiresAt), timeOrNever(k.LastUsedAt), k.ID}
	})
}

func keyDelete() *cobra.Command {
	cmd := &cobra.Command{
		Use: "delete [NAME] KEY", Short: "Revoke an API key by id, prefix or name", Example: "  stagedoor key delete dbb_1a2b3c\n  stagedoor key delete owner backups",
		Args: afterOptional("a key's id, prefix or name"), ValidArgsFunction: cobra.NoFileCompletions,
	}
	return onDatabase(cmd, mustExist, func(ctx context.Context, r run) error {
		last := len(r.args) - 1
		keys, err := r.keysOf(ctx, r.args[:last])
		if err != nil {
			return err
		}
		// Someone may paste a whole key that has leaked. That works, and no error repeats it.
		sought := r.args[last]
		keys = slices.DeleteFunc(keys, func(k store.OwnedKey) bool {
			return k.ID != sought && k.Prefix != sought && !strings.EqualFold(k.Name, sought) && k.KeyHash != secret.Hash(sought)
		})
		switch {
		case len(keys) == 0:
			return errors.New("no API key has that id, prefix or name; see `stagedoor key list`")
		case len(keys) > 1:
			return fmt.Errorf("%d keys match; name one by its id from `stagedoor key list`", len(keys))
		}
		if err := r.Credentials.DeleteKey(ctx, keys[0].UserID, keys[0].ID); err != nil {
			return err
		}
		remark(cmd, "Deleted the key %q (%s) of %s.", keys[0].Name, keys[0].Prefix, keys[0].Username)
		return nil
	})
}
