// Command standins serves the browser tests a GitHub, an OpenID Connect provider and a mail
// catcher on loopback. It prints one line of JSON that describes them, and stops when its input closes.
//
// Its control address takes:
//
//	PUT /github/user, /oidc/user   an idptest.User
//	PUT /github/deny, /oidc/deny   true or false
//	POST /github/stop, /oidc/stop  takes the provider down
//	GET /mail?wait=5s              the next mail, or 404
package main

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/idptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/mailtest"
)

func main() {
	if err := run(os.Stdin, os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "standins:", err)
		os.Exit(1)
	}
}

func run(in io.Reader, out io.Writer) error {
	mux, catcher := http.NewServeMux(), mailtest.New()
	defer catcher.Close()
	mux.Handle("GET /mail", nextMail(catcher))
	description := map[string]any{"smtp": catcher}

	for name, provider := range map[string]*idptest.Provider{"github": idptest.NewGitHub(), "oidc": idptest.NewOIDC()} {
		defer provider.Close()
		description[name] = provider
		mux.Handle("PUT /"+name+"/user", setter(provider.SetUser))
		mux.Handle("PUT /"+name+"/deny", setter(provider.Deny))
		mux.HandleFunc("POST /"+name+"/stop", func(http.ResponseWriter, *http.Request) { provider.Close() })
	}
	control := httptest.NewServer(mux)
	defer control.Close()
	description["control"] = control.URL

	if err := json.NewEncoder(out).Encode(description); err != nil {
		return err
	}
	_, err := io.Copy(io.Discard, in)
	return err
}

func setter[T any](set func(T)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		var value T
		decoder := json.NewDecoder(r.Body)
		decoder.DisallowUnknownFields()
		if err := decoder.Decode(&value); err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		set(value)
	}
}

func nextMail(catcher *mailtest.Server) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		wait, err := time.ParseDuration(r.URL.Query().Get("wait"))
		if err != nil {
			wait = 5 * time.Second
		}
		mail, ok := catcher.Next(wait)
		if !ok {
			http.Error(w, "no mail", http.StatusNotFound)
			return
		}
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(mail)
	}
}
