# Every section and every kind of secret, spelt as a person might and not as it is stored.
settings:
  name: Café team
  theme: dark
  min_password_length: 14
  audit_retention_days: 0
  key_login: false
  program_redirect_hosts: [LocalHost]

email:
  host: 127.0.0.1
  port: 2525
  username: login
  password: {env: SMTP_PASSWORD}
  from: login@example.com

providers:
  - kind: github
    client_id: "12345"
    client_secret: {env: GITHUB_SECRET}
    allowed_orgs: [Example]
    groups: [newcomers]
    groups_claim: teams
  - name: entra
    kind: microsoft
    enabled: false
    tenant: 11111111-2222-3333-4444-555555555555
    client_id: entra-client
    client_secret: {env: GITHUB_SECRET}
    role: readonly

directory:
  kind: openldap
  url: LDAP://127.0.0.1:1/
  bind_dn: cn=stagedoor,dc=example,dc=com
  bind_password: {env: BIND_PASSWORD}
  base_dn: dc=example,dc=com
  role_groups:
    admin: [it]

groups:
  - editors
  - name: finance
    sources: [oauth_github, directory]
  - newcomers
  - "no"

apps:
  - name: Wiki
    url: HTTP://Wiki.test/
    upstream: http://127.0.0.1:3000
    groups: [Finance, editors]
    networks: [127.0.0.1]
    public_paths: [/health]
    rules:
      - {path: /admin/*, methods: [post], min_role: admin}
    exemptions:
      - {path: /hook, methods: [POST], networks: [127.0.0.0/8]}
    routes:
      - {path: /api/*, upstream: "http://127.0.0.1:3001", strip_prefix: true}
    upstream_auth:
      username: wiki
      password: {env: WIKI_PASSWORD}
    headers:
      - {name: X-User, value: "{username}"}
      - {name: X-Token, value: {env: WIKI_TOKEN}}
  - name: Charts
    url: http://charts.test
    upstream: http://127.0.0.1:3002
    preset: grafana
    read_paths: []
  - name: Forge
    url: https://forge.test
    min_role: readonly
    oidc:
      preset: gitea
      client_secret: {env: FORGE_SECRET}
  - name: kubectl
    oidc: {public: true, device: true}
  - name: Main app
    from_flags: true
    groups: [editors]
