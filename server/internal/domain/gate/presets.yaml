# docs/recipes.md has a section for each, under its name, and says which were run.

- id: grafana
  name: Grafana
  upstream: http://127.0.0.1:3000
  headers:
    - { name: X-WebAuth-User, value: "{username}" }
    - { name: X-WebAuth-Email, value: "{email}" }
  read_paths: [/api/ds/query]
  setup: >-
    Put this in grafana.ini and restart Grafana. People then arrive signed in, under their usernames here,
    so someone called admin here is Grafana's admin.
  config: |
    [server]
    http_addr = 127.0.0.1
    root_url = {url}/

    [auth.proxy]
    enabled = true
    header_name = X-WebAuth-User
    header_property = username
    headers = Email:X-WebAuth-Email
    whitelist = 127.0.0.1

    [auth]
    signout_redirect_url = {url}/_stagedoor/logout

- id: gitea
  name: Gitea
  upstream: http://127.0.0.1:3000
  headers:
    - { name: X-WebAuth-User, value: "{username}" }
    - { name: X-WebAuth-Email, value: "{email}" }
  # Not by its ending: deeper down, a POST to that name makes a file.
  read_paths: ["/*/*/git-upload-pack"]
  setup: >-
    First make Gitea's admin under your username here. Then put this in app.ini and restart Gitea, and people arrive as the account
    that has their username. Keep out anyone whose username Gitea refuses, such as one with an @: Gitea takes them for whoever used that browser last.
    git takes any username, and an API key as the password.
  config: |
    [server]
    HTTP_ADDR = 127.0.0.1
    ROOT_URL = {url}/

    [service]
    ENABLE_REVERSE_PROXY_AUTHENTICATION = true
    ENABLE_REVERSE_PROXY_AUTHENTICATION_API = true
    ENABLE_REVERSE_PROXY_AUTO_REGISTRATION = true
    ENABLE_REVERSE_PROXY_EMAIL = true

- id: jupyter
  name: Jupyter
  upstream: http://127.0.0.1:8888
  upstream_host: upstream
  setup: >-
    Jupyter works with its default settings, and asks once for its own token. To spare people that, add a secret header under Upstream
    with the name Authorization and the value "token" followed by a space and the token. Whoever may enter can run any code as Jupyter's user.

- id: node-red
  name: Node-RED
  upstream: http://127.0.0.1:1880
  setup: >-
    Node-RED listens on every interface, which is a way round the gate, so put this in settings.js and restart it.
    A flow that takes webhooks needs a public path or an exemption.
  config: |
    uiHost: "127.0.0.1",

- id: prometheus
  name: Prometheus
  upstream: http://127.0.0.1:9090
  read_paths:
    - /api/v1/query
    - /api/v1/query_range
    - /api/v1/query_exemplars
    - /api/v1/series
    - /api/v1/labels
    - /api/v1/format_query
    - /api/v1/parse_query
    - /api/v1/read
  setup: >-
    Prometheus listens on every interface, which is a way round the gate, so start it with these flags.
    Read-only people and keys can query it.
  config: |
    --web.listen-address=127.0.0.1:9090 --web.external-url={url}

- id: vite
  name: Vite
  upstream: http://localhost:5173
  upstream_host: upstream
  setup: Vite works with its default settings. Hot reload is a WebSocket, which read-only people cannot open.

- id: git
  name: git over HTTP
  upstream: http://127.0.0.1:8000
  read_paths: ["*/git-upload-pack"]
  setup: >-
    Serve git http-backend with no login of its own, and set http.receivepack to true in each repository that takes pushes.
    git takes any username, and an API key as the password. A read-only key can clone and cannot push.
  config: |
    git clone {url}/project.git

- id: webdav
  name: WebDAV
  upstream: http://127.0.0.1:8000
  read_methods: [PROPFIND, REPORT, SEARCH]
  setup: >-
    Clients take any username, and an API key as the password. A read-only key can list and download.
    If the server has a login of its own, enter that under Upstream.
  config: |
    rclone config create files webdav url={url} user=me pass=dbb_… --obscure

- id: mcp
  name: MCP server
  upstream: http://127.0.0.1:3001
  upstream_host: upstream
  oauth_access: true
  setup: >-
    Have the server listen on 127.0.0.1, over HTTP, with no login of its own. Give a client the address below, with the server's own path
    if that is another. The client sends its person here to sign in and consent, and the server learns who they are from Remote-User.
  config: |
    {url}/mcp

- id: nas
  name: A NAS or Proxmox
  upstream: https://192.168.1.20:8006
  upstream_host: upstream
  setup: >-
    Its certificate is most likely self-signed. Compare the fingerprint under Connection with the one in its own settings, and trust it.
    It keeps its own login behind Stagedoor's. Have its firewall admit only this server, or it can be reached round the gate.
