package checkup

import (
	"fmt"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/directory"
)

// Sync judges the directory's last sync.
func Sync(last *directory.Report) Finding {
	f := Finding{Kind: Directory, Level: Problem, Subject: "directory sync"}
	switch waiting := last.Counts[directory.Wait]; {
	case waiting > 0:
		f.Message = fmt.Sprintf("%d people are missing and still active; see Settings, or `stagedoor directory sync --dry-run`", waiting)
	case last.Error != "":
		f.Message = last.Error
	default:
		f.Level, f.Message = Fine, "at "+last.FinishedAt.UTC().Format(time.RFC3339)+": "+last.Summary()
	}
	return f
}
