package program

import (
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate/redirect"
)

const (
	fetchTimeout   = 5 * time.Second
	maxDocumentURL = 500
)

// IsDocument reports whether a client_id claims to be a document's URL.
func IsDocument(id string) bool { return strings.HasPrefix(id, "https://") }

// CheckDocumentURL says why such a client_id cannot be one. Its errors complete "The client_id …".
func CheckDocumentURL(id string) error {
	if err := redirect.Check(id); err != nil {
		return err
	}
	switch u, _ := url.Parse(id); {
	case len(id) > maxDocumentURL:
		return fmt.Errorf("is longer than %d characters", maxDocumentURL)
	case strings.Trim(u.Path, "/") == "":
		return errors.New("has no path")
	case slices.ContainsFunc(strings.Split(u.Path, "/"), func(segment string) bool { return segment == "." || segment == ".." }):
		return errors.New("has a dot segment in its path")
	}
	return nil
}

type document struct {
	Metadata
	ClientID string `json:"client_id"`
	Secret   any    `json:"client_secret"`
	// Some, such as ChatGPT's, prefer a method that we lack and list the others that they can use.
	Method  string   `json:"token_endpoint_auth_method"`
	Methods []string `json:"token_endpoint_auth_methods_supported"`
}

// Documents fetches the metadata that programs publish.
type Documents struct{ transport *http.Transport }

// NewDocuments returns a Documents. It uses no proxy, which would dial addresses that were never checked.
func NewDocuments(network Network) *Documents {
	return &Documents{&http.Transport{
		DialContext: network.dialPublic, TLSClientConfig: &tls.Config{RootCAs: network.Roots, MinVersion: tls.VersionTLS12},
		DisableKeepAlives: true, DisableCompression: true, MaxResponseHeaderBytes: MaxMetadata, TLSHandshakeTimeout: fetchTimeout,
	}}
}

// Fetch returns the metadata at a URL that has passed CheckDocumentURL, with only the redirect URIs that a program may have.
// Its errors are safe to show, and complete "The document …".
func (d *Documents) Fetch(ctx context.Context, id string) (*Metadata, error) {
	body, err := d.get(ctx, id)
	if err != nil {
		return nil, err
	}
	var doc document
	switch {
	case json.Unmarshal(body, &doc) != nil:
		return nil, errors.New("is not a JSON object with the fields of a client")
	case doc.ClientID != id:
		return nil, errors.New("does not have its own URL as its client_id")
	case doc.Secret != nil:
		return nil, errors.New("has a client_secret, which a public document cannot keep")
	case doc.Method != "" && doc.Method != "none" && !slices.Contains(doc.Methods, "none"):
		return nil, errors.New("does not offer the token_endpoint_auth_method none, the only one that a program can use here")
	case doc.checkGrants() != nil:
		return nil, errors.New("does not offer the authorization code grant")
	}
	doc.Name = CleanName(doc.Name, redirect.Host(id))
	doc.RedirectURIs = slices.DeleteFunc(doc.RedirectURIs, func(uri string) bool { return checkRedirects([]string{uri}) != nil })
	return &doc.Metadata, nil
}

func (d *Documents) get(ctx context.Context, id string) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, fetchTimeout)
	defer cancel()
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, id, nil)
	if err != nil {
		return nil, describeFailure(err)
	}
	req.Header = http.Header{"Accept": {"application/json"}, "User-Agent": {"Stagedoor"}}
	// A transport by itself follows no redirect.
	res, err := d.transport.RoundTrip(req)
	if err != nil {
		return nil, describeFailure(err)
	}
	defer res.Body.Close()
	if res.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("could not be fetched: its server answered %d, and only 200 counts", res.StatusCode)
	}
	switch body, err := io.ReadAll(io.LimitReader(res.Body, MaxMetadata+1)); {
	case err != nil:
		return nil, describeFailure(err)
	case len(body) > MaxMetadata:
		return nil, fmt.Errorf("is longer than %d KiB", MaxMetadata>>10)
	default:
		return body, nil
	}
}

// describeFailure leaves out the cause's own words, which may name private addresses.
func describeFailure(err error) error {
	if _, bad := errors.AsType[*tls.CertificateVerificationError](err); bad {
		return errors.New("could not be fetched: its server's certificate is not trusted")
	}
	if errors.Is(err, errNotPublic) {
		return errNotPublic
	}
	return fmt.Errorf("could not be fetched: Stagedoor got no answer from its server within %d seconds", fetchTimeout/time.Second)
}
