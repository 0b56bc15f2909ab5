# Stagedoor in front of wiki. This is a file for Traefik's file provider.
# It needs an entry point in the static configuration:
#   --entryPoints.port-8081.address=:8081
http:
  routers:
    wiki_localhost-8081:
      entryPoints: [port-8081]
      rule: "Host(`wiki.localhost`)"
      middlewares: [wiki_localhost-8081-prepare, wiki_localhost-8081-check, wiki_localhost-8081-hide-key]
      service: wiki_localhost-8081
    # Signing in and out; the longer rule wins. A check's reply repeats the
    # app's cookies, which no script in a page may read.
    wiki_localhost-8081-stagedoor:
      entryPoints: [port-8081]
      rule: "Host(`wiki.localhost`) && PathPrefix(`/_stagedoor/`) && !PathPrefix(`/_stagedoor/api/gate/`)"
      middlewares: [wiki_localhost-8081-prepare]
      service: wiki_localhost-8081-stagedoor

  middlewares:
    wiki_localhost-8081-prepare:
      headers:
        customRequestHeaders:
          # Written out so that no Host header can borrow another app's rules.
          Host: "wiki.localhost:8081"
          Sec-Stagedoor-Check: "1"
          Remote-User: ""
          Remote-Id: ""
          Remote-Email: ""
          Remote-Name: ""
          Remote-Groups: ""
          Remote-Role: ""
    wiki_localhost-8081-check:
      forwardAuth:
        address: "http://127.0.0.1:8080/_stagedoor/api/gate/traefik"
        trustForwardHeader: false
        # Removes the client's headers in any spelling, then copies Stagedoor's.
        authResponseHeadersRegex: "(?i)^remote[^a-z0-9]"
        # The app gets its own cookies and Authorization, without Stagedoor's.
        authResponseHeaders: [Cookie, Authorization]
    wiki_localhost-8081-hide-key:
      headers:
        customRequestHeaders:
          X-Stagedoor-Key: ""
          Sec-Stagedoor-Check: ""
          # Some apps would take these for the real path.
          X-Original-URL: ""
          X-Rewrite-URL: ""

  services:
    wiki_localhost-8081:
      loadBalancer:
        servers:
          - url: "http://127.0.0.1:3000"
    wiki_localhost-8081-stagedoor:
      loadBalancer:
        servers:
          - url: "http://127.0.0.1:8080"
