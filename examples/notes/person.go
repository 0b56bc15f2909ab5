package main

import (
	"cmp"
	"net/http"
	"net/url"
	"strings"
	"unicode/utf8"
)

// person is whoever Stagedoor says is asking. User is empty for nobody.
type person struct {
	User string `json:"user"`
	Name string `json:"name"`
	Role string `json:"-"`
}

// caller is all the code that an app needs to know its users.
func caller(r *http.Request) person {
	header := func(name string) string {
		// Behind nginx, Caddy or Traefik, "-" stands for no value.
		value, err := url.PathUnescape(r.Header.Get(name))
		if err != nil || value == "-" {
			return ""
		}
		return value
	}
	user := header("Remote-User")
	return person{User: user, Name: cmp.Or(header("Remote-Name"), user, "Anonymous"), Role: header("Remote-Role")}
}

// Initial stands in for a picture.
func (p person) Initial() string {
	first, _ := utf8.DecodeRuneInString(p.Name)
	return strings.ToUpper(string(first))
}
