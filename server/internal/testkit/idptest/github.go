package idptest

import (
	"fmt"
	"hash/crc32"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
)

// NewGitHub starts a stand-in laid out like GitHub Enterprise Server, with its API under /api/v3.
func NewGitHub() *Provider {
	return start(func(p *Provider, mux *http.ServeMux) {
		mux.HandleFunc("GET /login/oauth/authorize", p.authorize)
		mux.HandleFunc("POST /login/oauth/access_token", p.githubToken)
		mux.HandleFunc("GET /api/v3/user", p.withToken(githubUser))
		mux.HandleFunc("GET /api/v3/user/emails", p.withToken(githubEmails))
		mux.HandleFunc("GET /api/v3/user/memberships/orgs/{org}", p.withToken(githubMembership))
		mux.HandleFunc("GET /api/v3/user/teams", p.withToken(githubTeams))
	})
}

// githubToken answers with a form, and with status 200 even for an error, as GitHub does.
func (p *Provider) githubToken(w http.ResponseWriter, r *http.Request) {
	_, token, refusal := p.redeem(r, refusals{"incorrect_client_credentials", "redirect_uri_mismatch", "bad_verification_code"})
	form := url.Values{"access_token": {token}, "token_type": {"bearer"}}
	if refusal != "" {
		form = url.Values{"error": {refusal}}
	}
	w.Header().Set("Content-Type", "application/x-www-form-urlencoded; charset=utf-8")
	fmt.Fprint(w, form.Encode())
}

func githubUser(w http.ResponseWriter, _ *http.Request, g grant) {
	id, err := strconv.ParseInt(g.user.Subject, 10, 64)
	if err != nil {
		id = int64(crc32.ChecksumIEEE([]byte(g.user.Subject)))
	}
	answer(w, http.StatusOK, object{"id": id, "login": g.user.Login, "name": g.user.Name, "email": nil})
}

// githubEmails lists the primary address last, so that a client must read every page.
func githubEmails(w http.ResponseWriter, r *http.Request, g grant) {
	if !g.permits("user:email") {
		answer(w, http.StatusNotFound, object{"message": "Not Found"})
		return
	}
	all := []object{}
	for _, email := range g.user.OtherEmails {
		all = append(all, object{"email": email, "primary": false, "verified": true})
	}
	if g.user.Email != "" {
		all = append(all, object{"email": g.user.Email, "primary": true, "verified": g.user.EmailVerified, "visibility": "private"})
	}
	answerPage(w, r, all)
}

func githubTeams(w http.ResponseWriter, r *http.Request, g grant) {
	if !g.permits("read:org") {
		answer(w, http.StatusNotFound, object{"message": "Not Found"})
		return
	}
	all := []object{}
	for _, team := range g.user.Teams {
		org, slug, _ := strings.Cut(team, "/")
		all = append(all, object{"slug": slug, "name": "The " + slug, "organization": object{"login": org}})
	}
	answerPage(w, r, all)
}

func answerPage(w http.ResponseWriter, r *http.Request, all []object) {
	page, size := number(r, "page", 1), min(number(r, "per_page", 30), 100)
	if page*size < len(all) {
		w.Header().Set("Link", fmt.Sprintf(`<http://%s%s?per_page=%d&page=%d>; rel="next"`, r.Host, r.URL.Path, size, page+1))
	}
	answer(w, http.StatusOK, all[min((page-1)*size, len(all)):min(page*size, len(all))])
}

func githubMembership(w http.ResponseWriter, r *http.Request, g grant) {
	asked := func(org string) bool { return strings.EqualFold(org, r.PathValue("org")) }
	switch {
	case !g.permits("read:org") || slices.ContainsFunc(g.user.StrictOrgs, asked):
		answer(w, http.StatusForbidden, object{"message": "Forbidden"})
	case slices.ContainsFunc(g.user.Orgs, asked):
		answer(w, http.StatusOK, object{"state": "active"})
	case slices.ContainsFunc(g.user.PendingOrgs, asked):
		answer(w, http.StatusOK, object{"state": "pending"})
	default:
		answer(w, http.StatusNotFound, object{"message": "Not Found"})
	}
}

func (g grant) permits(scope string) bool {
	return slices.Contains(strings.Fields(g.query.Get("scope")), scope)
}

func number(r *http.Request, name string, otherwise int) int {
	if n, err := strconv.Atoi(r.URL.Query().Get(name)); err == nil && n > 0 {
		return n
	}
	return otherwise
}
