package proxy

import (
	"context"
	"errors"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/request"
)

// decision is the gate's answer.
type decision struct {
	// caller.User is nil for an anonymous request.
	caller credential.Caller
	// refusal is nil if the request may pass.
	refusal *apperr.Error
	// observed is why enforce mode would have refused a request that passes.
	observed string
	// verdict is the gate's, before observe mode.
	verdict gate.Verdict
	// ignored is set in observe mode if a sign-in did not count.
	ignored *ignoredSignIn
	// factorOwed is true if only a promotion that waits for a second factor stands in the way.
	factorOwed bool
	// public is true if the path is open to everyone, so that any cache may keep the reply.
	public bool
	// token is the value of Remote-Token, if the app gets one.
	token []string
}

type ignoredSignIn struct {
	user *credential.Owner
	why  string
}

// authorize is the one path to a decision, for the built-in proxy and for every forward-auth endpoint.
func (f *Front) authorize(ctx context.Context, v *appRequest, dbErr error) decision {
	var caller credential.Caller
	key := request.HeaderKey(v.header)
	byHeader := key != ""
	if !byHeader && v.takesBasic {
		key = request.BasicKey(v.header)
	}
	if dbErr == nil && key != "" {
		caller, dbErr = f.Credentials.Check(ctx, key, v.app.ID)
	}
	// A browser goes on sending a Basic password that has died, which must not keep its owner from signing in.
	byCookie := key == "" && dbErr == nil || !byHeader && errors.Is(dbErr, credential.ErrDead)
	if byCookie {
		caller, dbErr = v.cookie.Caller(v.header, f.Credentials.Checker(ctx, v.app.ID))
	}
	if dbErr != nil && !errors.Is(dbErr, credential.ErrDead) {
		return f.withoutDatabase(dbErr)
	}
	if caller.User == nil && v.direct && key == "" {
		caller.User = f.Dev
	}
	// Browsers add cookies and Basic passwords by themselves, whichever site's page is asking.
	decided := f.decide(v, caller, caller.User != nil && !byHeader && v.Unsafe() && f.crossSite(v, byCookie))
	if v.app.SignedIdentity && decided.refusal == nil {
		if decided.token, dbErr = f.signIdentity(ctx, v, decided.caller); dbErr != nil {
			return f.withoutDatabase(dbErr)
		}
	}
	return decided
}

// signIdentity vouches only for a caller whom the app and its rules admit. A public path or observe mode is not enough.
func (f *Front) signIdentity(ctx context.Context, v *appRequest, caller credential.Caller) ([]string, error) {
	who, _ := gate.CallerOf(caller)
	if !gate.Admits(v.app, v.Request, who) || isTrace(v.Method) || isTrace(v.Override) {
		return nil, nil
	}
	token, err := f.Identities.Header(ctx, v.app, caller.User, !gate.MayWrite(v.app, who))
	if err != nil && ctx.Err() == nil {
		f.Log.Error("an identity could not be signed", "app", v.app.Name, "error", err)
	}
	return token, err
}

func (f *Front) withoutDatabase(dbErr error) decision {
	if f.Unguarded {
		return decision{}
	}
	return decision{refusal: reply.Public(dbErr)}
}

func (f *Front) decide(v *appRequest, caller credential.Caller, crossSite bool) decision {
	// Treat an unfinished or cross-site sign-in as anonymous, so that public paths still work.
	who, ignored := gate.CallerOf(caller)
	if crossSite {
		ignored = apperr.New(apperr.CSRF, "A page on another site cannot use your sign-in to change things here. Have it send an API key; or, if it is yours and under the same domain, add it to --allowed-origins.")
	}
	if caller.Token != nil && !v.app.OAuthAccess {
		ignored = credential.ErrDead
	}
	user := caller.User
	if ignored != nil {
		caller, who = credential.Caller{}, nil
	}

	verdict := gate.Decide(v.app, v.Request, who)
	switch {
	case verdict.Allowed() || f.Unguarded || v.app.PassPreflight && v.isPreflight():
		return decision{caller: caller, public: verdict.Reason == gate.Public}
	case v.app.Mode == gate.Observe && ignored != nil:
		return decision{observed: string(ignored.Code), ignored: &ignoredSignIn{user, ignored.Message}}
	case v.app.Mode == gate.Observe:
		return decision{caller: caller, observed: string(verdict.Reason), verdict: verdict}
	case ignored != nil:
		return decision{refusal: ignored}
	case verdict.Reason == gate.NeedSignIn:
		return decision{refusal: credential.ErrDead}
	case caller.PendingRole != "" && allowedAs(caller.PendingRole, v, *who):
		return decision{caller: caller, refusal: credential.ErrFactorOwed(caller.PendingRole), factorOwed: true, verdict: gate.Verdict{Reason: gate.PendingRole}}
	default:
		return decision{caller: caller, refusal: refusalFor(verdict, v, caller), verdict: verdict}
	}
}

// refusalFor adds to a verdict what this caller can do about it.
func refusalFor(verdict gate.Verdict, v *appRequest, caller credential.Caller) *apperr.Error {
	code, cure := apperr.Forbidden, ""
	switch {
	case verdict.Reason == gate.NeedFactor && caller.APIKey != nil:
		cure = " This API key was made without one. Sign in with a code or a passkey, and make a new key."
	case verdict.Reason == gate.NeedFactor && caller.Token != nil:
		cure = " This program was connected without one. Sign in with a code or a passkey, and connect it again."
	case verdict.Reason == gate.NeedFactor:
		code, cure = apperr.StepUpRequired, " Show yours, or set one up."
	case verdict.Reason == gate.NeedNetwork:
		cure = " " + gate.ExplainAddress(v.Address)
	}
	return apperr.New(code, "%s%s", verdict.Explain(v.app), cure)
}

func allowedAs(r role.Role, v *appRequest, who gate.Caller) bool {
	who.Role, who.SecondFactor = r, true
	return gate.Decide(v.app, v.Request, &who).Allowed()
}
