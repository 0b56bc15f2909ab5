package gate

import (
	"net/netip"
	"strings"
)

// Explain puts a verdict on this app into words.
func (v Verdict) Explain(app *App) string {
	subject, minimum, groups := app.Name, app.MinRole, app.Groups
	if v.Rule > 0 {
		rule := app.Rules[v.Rule-1]
		subject, minimum, groups = rule.Path+" in "+app.Name, rule.MinRole, rule.Groups
	}
	switch v.Reason {
	case Public:
		return "The public path " + v.Pattern + " lets anyone through."
	case Exempt:
		return "The exemption for " + v.Pattern + " lets this address through with no sign-in."
	case NeedNetwork:
		return subject + " can be reached only from certain networks."
	case NeedFactor:
		return subject + " needs a second factor."
	case NeedSignIn:
		return "Sign in, or send an API key, to reach " + app.Name + "."
	case NeedRole:
		return subject + " needs the role " + string(minimum) + " or a higher one."
	case NeedGroup:
		return subject + " is only for members of " + strings.Join(groups, " or ") + "."
	case ReadOnly:
		return "Read-only access cannot change anything in " + app.Name + " or open a WebSocket."
	case OtherApp:
		return "This API key is limited to other apps than " + app.Name + "."
	case PendingRole:
		return "The role that this needs takes effect once they have shown a second factor."
	case Disabled:
		return "The account is disabled."
	case Expired:
		return "The account has expired."
	case Paused:
		return "The account is paused until they sign in through their provider."
	case Damaged:
		return app.damage.Error()
	default:
		return app.Name + " admits this caller, and no rule stands in the way."
	}
}

// ExplainAddress tells someone who was refused for their network what is known of it.
func ExplainAddress(address netip.Addr) string {
	if address.IsValid() {
		return "Your address, " + address.String() + ", is not in one of them."
	}
	return "Your address is not known, as the request came through a proxy that is not in --trusted-proxies or does not pass it on."
}

func (r Rule) forMethods() string {
	if len(r.Methods) == 0 {
		return ""
	}
	return "For " + strings.Join(r.Methods, " and ") + ", "
}
