package gate

import (
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// Cure is what would let a caller past the first thing in their way.
type Cure struct {
	// Membership of any one of Groups would do it.
	Groups  []string
	MinRole role.Role
	// Rule is as in a Verdict.
	Rule    int
	Message string
}

// Cure returns nil for a verdict that allows. byKey is true for an API key or a program.
func (v Verdict) Cure(app *App, who *Caller, byKey bool) *Cure {
	if v.Allowed() {
		return nil
	}
	c, asker, minimum, groups := &Cure{Rule: v.Rule}, "the app", app.MinRole, app.Groups
	if v.Rule > 0 {
		rule := app.Rules[v.Rule-1]
		asker, minimum, groups = "the rule for "+rule.Path, rule.MinRole, rule.Groups
	}
	switch {
	case v.Reason == NeedRole:
		c.MinRole, c.Message = minimum, "Give them the role "+string(minimum)+", or have "+asker+" ask for a lower one."
	case v.Reason == NeedGroup:
		c.Groups, c.Message = groups, "Add them to "+strings.Join(groups, " or ")+", or have "+asker+" admit a group of theirs."
	case v.Reason == NeedNetwork:
		c.Message = "Have them come from a network that " + asker + " admits, or add theirs to it."
	case v.Reason == NeedFactor && byKey:
		c.Message = "Have them sign in with a second factor, and then make a new key or connect the program again."
	case v.Reason == NeedFactor:
		c.Message = "Have them set up an authenticator app or a passkey under Account, and show it."
	case v.Reason == ReadOnly && who.ReadOnly:
		c.Message = "Have them use a key that is not read-only."
	case v.Reason == ReadOnly:
		c.MinRole, c.Message = role.User, "Give them the role user. If the request only reads, tell the app so under its ways of reading."
	default:
		c.Message = fixedCure(v.Reason)
	}
	return c
}

func fixedCure(reason Reason) string {
	switch reason {
	case OtherApp:
		return "Have them make a key that includes this app."
	case PendingRole:
		return "Have them set up a second factor under Account, or sign in again with the one they have."
	case Reason(apperr.PasswordChangeRequired):
		return "Have them open Stagedoor and choose their own password."
	case Reason(apperr.FactorEnrolmentRequired):
		return "Have them open Stagedoor and set up a second factor."
	case Reason(apperr.CSRF):
		return "Have the other site's page send an API key or, if it is yours, add it to --allowed-origins."
	case Reason(apperr.InvalidToken):
		return "Turn on access for programs, or have them use an API key."
	case Disabled:
		return "Enable their account."
	case Expired:
		return "Give their account a later expiry, or none."
	case Paused:
		return "Have them sign in through their provider."
	case Damaged:
		return "Save the app's settings again."
	default:
		return "Give the caller an API key, exempt its address, or make the path public."
	}
}
