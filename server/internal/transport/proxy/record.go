package proxy

import (
	"encoding/base64"
	"net/http"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/request"
)

// record counts a decision, and queues what the list of refusals, observe mode and audit_writes keep of it.
func (f *Front) record(r *http.Request, v *appRequest, decided *decision) {
	switch {
	case decided.refusal == nil:
		if f.Counts.Allowed.Add(1); f.Apps != nil {
			f.Apps.NoteUse(v.app)
		}
	case decided.refusal.Code == apperr.Unavailable:
		f.Counts.Unavailable.Add(1)
		return
	default:
		f.Counts.Refused.Add(1)
	}
	user := decided.caller.User
	switch {
	case decided.ignored != nil:
		from := f.sender(r, v, decided)
		from.User = decided.ignored.user
		f.Apps.Observe(v.app, f.asKept(v), from, decided.observed, decided.ignored.why)
	case decided.observed != "":
		f.Apps.Observe(v.app, f.asKept(v), f.sender(r, v, decided), decided.observed, decided.verdict.Explain(v.app))
	case decided.refusal != nil && user != nil && worthListing(v, decided):
		f.Apps.NoteRefusal(v.app, f.asKept(v), f.sender(r, v, decided), decided.verdict)
	}
	// A refused stranger has changed nothing, and is not recorded.
	if !v.app.AuditWrites || !v.app.Writes(v.Request) || decided.refusal != nil && user == nil {
		return
	}
	actor := audit.Actor{Type: audit.ByAnonymous, IP: f.Site.ClientIP(r).String()}
	if user != nil {
		actor = decided.caller.AuditActor(actor.IP)
	}
	outcome := audit.Success
	if decided.refusal != nil {
		outcome = audit.Failure
	}
	record := f.Audit.RecordLater
	// Only those who may write get a row for each request. Anyone else could fill the log.
	if who, _ := gate.CallerOf(decided.caller); !gate.MayWrite(v.app, who) || decided.refusal != nil || decided.observed != "" {
		record = f.Audit.CountLater
	}
	record(actor, audit.AppWrite, outcome, v.Method+" "+v.Path+describeMCPCall(v.header), v.app.Target())
}

func (f *Front) sender(r *http.Request, v *appRequest, decided *decision) gate.Sender {
	return gate.Sender{Caller: decided.caller, IP: f.Site.ClientIP(r), Known: f.Site.KnownAddress(r), UserAgent: request.First(v.header, "User-Agent")}
}

// asKept fills in CrossSite even where the app has no use for it yet, as an exemption may be added before the request is decided again.
func (f *Front) asKept(v *appRequest) gate.Request {
	kept := v.Request
	kept.CrossSite = v.Unsafe() && f.crossSite(v, false)
	return kept
}

// worthListing leaves out the everyday request for a second factor, and the icon that a browser asks for after the page that was refused.
func worthListing(v *appRequest, decided *decision) bool {
	return v.Path != "/favicon.ico" && (decided.refusal.Code != apperr.StepUpRequired || !request.PageLoad(v.header))
}

// describeMCPCall says what an MCP client's headers claim that it asks for. Servers of the same protocol version check them against the body.
func describeMCPCall(h http.Header) string {
	method, name := request.First(h, "Mcp-Method"), request.First(h, "Mcp-Name")
	if encoded, ok := strings.CutPrefix(name, "=?base64?"); ok {
		if plain, err := base64.StdEncoding.DecodeString(strings.TrimSuffix(encoded, "?=")); err == nil {
			name = string(plain)
		}
	}
	switch {
	case name != "" && (method == "" || method == "tools/call"):
		return "; tool: " + audit.Show(text.Force(name, maxMCPName))
	case method != "":
		// Its name is left out: a resource's is a URI, which may hold a secret.
		return "; mcp_method: " + audit.Show(text.Force(method, maxMCPName))
	}
	return ""
}

const maxMCPName = 128
