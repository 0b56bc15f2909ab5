openapi: 3.0.3
info:
  title: Stagedoor
  version: "1"
  license: { name: MIT }
  description: |
    Every route sits under the base path: `/_stagedoor` with `--upstream`, else the path of `--public-url`.
    `PUT` changes only the fields that it is sent. Operations tagged `oauth` take forms, check their own tokens and answer with OAuth's errors.

    One middleware enforces what each operation declares. One that declares nothing needs a signed-in session.

    | declaration | meaning |
    | --- | --- |
    | `security: []` | public |
    | `x-role` | the lowest role that may call it |
    | `x-keys: any` | API keys, and sessions opened with one, may call it |
    | `x-keys: manage` | only keys with `manage` may; a `read_only` one may only read |
    | `x-fresh: true` | a session must have proved its identity in the last 10 minutes, else 403 `reauthentication_required` |
    | `x-unfinished: true` | open to a session that still has to change a temporary password or enrol a second factor |
    | `x-enrolling: true` | open to a session that has only the second factor left to enrol; others give 403 `factor_enrolment_required` |
    | `x-max-body` | the largest body in bytes, if not 1 MiB |
servers:
  - url: ..
security:
  - bearer: []
  - keyHeader: []
  - cookie: []
paths:
  /health:
    get:
      operationId: getHealth
      summary: Say that the process is up
      security: []
      responses:
        "200":
          description: The process is up.
          content: { application/json: { schema: { $ref: "#/components/schemas/Status" } } }
        default: { $ref: "#/components/responses/Error" }
  /ready:
    get:
      operationId: getReady
      summary: Say whether the database answers
      security: []
      responses:
        "200":
          description: The database answers.
          content: { application/json: { schema: { $ref: "#/components/schemas/Status" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/openapi.yaml:
    get:
      operationId: getContract
      summary: Fetch this contract
      security: []
      responses:
        "200":
          description: The contract.
          content: { application/yaml: { schema: { type: string, format: binary } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/setup-required:
    get:
      operationId: getSetupRequired
      summary: Say whether the first account is still to be made
      security: []
      responses:
        "200":
          description: True while there is no superadmin.
          content: { application/json: { schema: { $ref: "#/components/schemas/SetupRequired" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/options:
    get:
      operationId: getOptions
      summary: Describe the installation to the login screen
      security: []
      responses:
        "200":
          description: The name, theme and ways in.
          content: { application/json: { schema: { $ref: "#/components/schemas/Options" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/setup:
    post:
      operationId: setup
      summary: Create the first superadmin and sign them in
      description: 403 `setup_code_required` without the code that the server printed; 409 `setup_complete` once there is a superadmin.
      security: []
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/SetupRequest" } } }
      responses:
        "201":
          description: Signed in.
          content: { application/json: { schema: { $ref: "#/components/schemas/LoginResult" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/login:
    post:
      operationId: login
      summary: Sign in with a password
      description: |
        401 `invalid_credentials`; 429 `too_many_attempts` with `Retry-After`; 503 `unavailable` for someone whose directory is down;
        403 `recheck_required`, here as for every way in, for someone who has to sign in through their provider first. 401 `second_factor_required` carries `methods`
        and, if `totp` is among them, a `challenge`. With `passkey`, signing in by passkey completes the sign-in.
      security: []
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/LoginRequest" } } }
      responses:
        "200":
          description: Signed in.
          content: { application/json: { schema: { $ref: "#/components/schemas/LoginResult" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/login/second-factor:
    post:
      operationId: loginSecondFactor
      summary: Finish a sign-in with an authenticator's code or a recovery code
      description: The transport is the one that the first step asked for. 401 `invalid_code` allows another try; 401 `invalid_challenge` means start again.
      security: []
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/SecondFactorRequest" } } }
      responses:
        "200":
          description: Signed in.
          content: { application/json: { schema: { $ref: "#/components/schemas/LoginResult" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/login/key:
    post:
      operationId: loginWithKey
      summary: Sign in with an API key
      description: |
        The session has the key's limits and ends with it. 401 `invalid_credentials`; 403 `method_disabled`,
        `password_change_required` or `factor_enrolment_required`.
      security: []
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/KeyLoginRequest" } } }
      responses:
        "200":
          description: Signed in.
          content: { application/json: { schema: { $ref: "#/components/schemas/LoginResult" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/passkeys/challenge:
    post:
      operationId: beginPasskeyLogin
      summary: Start signing in, or reauthenticating, with a passkey
      security: []
      responses:
        "200":
          description: Good once, for 10 minutes.
          content: { application/json: { schema: { $ref: "#/components/schemas/PasskeyChallenge" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/login/passkey:
    post:
      operationId: loginWithPasskey
      summary: Sign in with a passkey
      description: 401 `invalid_passkey` or `invalid_challenge`.
      security: []
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/PasskeyLoginRequest" } } }
      responses:
        "200":
          description: Signed in.
          content: { application/json: { schema: { $ref: "#/components/schemas/LoginResult" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/oauth/initiate:
    post:
      operationId: initiateOAuth
      summary: Start signing in through a provider
      description: Sets a cookie that ties the attempt to this browser. 502 `bad_gateway` if the provider is down.
      security: []
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/OAuthRequest" } } }
      responses:
        "200":
          description: Where to send the browser.
          content: { application/json: { schema: { $ref: "#/components/schemas/OAuthStart" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/callback:
    get:
      operationId: oauthCallback
      summary: Receive a browser back from a provider
      description: |
        After a sign-in it redirects to `next`; or to `/login?next=…&challenge=…` if a code is still needed (`&methods=passkey` and no
        challenge if a passkey is); or to `/login?next=…&error=CODE&provider=NAME`. After linking it redirects to `/account?linked=NAME`, after
        reauthenticating to `next`, and if either fails to `/account?error=CODE&provider=NAME`. The codes are `provider_cancelled`,
        `bad_gateway` (the provider is down or refused us), `invalid_challenge` (too late, or another browser), `method_disabled`,
        `not_linked` (nobody here has that identity, and strangers are not admitted), `account_exists` (sign in another way, then link),
        `invalid_credentials` (the person is disabled), `forbidden` (no longer in the domain or organisation that let them in), `recheck_required`,
        `conflict` (linked to someone else), `second_factor_required`, `invalid_token` and `unavailable`.
      security: []
      parameters:
        - { name: state, in: query, schema: { type: string } }
        - { name: code, in: query, schema: { type: string } }
        - { name: error, in: query, schema: { type: string } }
        - { name: iss, in: query, description: "The provider's issuer (RFC 9207). Another's gives `bad_gateway`.", schema: { type: string } }
      responses:
        "303":
          description: See `Location`.
        default: { $ref: "#/components/responses/Error" }
  /api/auth/password-reset:
    post:
      operationId: requestPasswordReset
      summary: Ask for a reset link by email
      description: The link is `/reset?next=…#token=…` and lasts 30 minutes. 403 `method_disabled` without SMTP settings.
      security: []
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/ResetLinkRequest" } } }
      responses:
        "202":
          description: The same whether or not the name is known.
        default: { $ref: "#/components/responses/Error" }
  /api/auth/password-reset/check:
    post:
      operationId: checkPasswordReset
      summary: Say whose a reset link or an invitation is, without spending it
      description: 401 `invalid_challenge` for a dead link.
      security: []
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/TokenRequest" } } }
      responses:
        "200":
          description: The link works.
          content: { application/json: { schema: { $ref: "#/components/schemas/LinkOwner" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/password-reset/confirm:
    post:
      operationId: confirmPasswordReset
      summary: Set a password with a reset link or an invitation, and sign in
      description: |
        Ends every session. 401 `invalid_challenge` for a dead link; 400 `weak_password` leaves the link usable.
        401 `second_factor_required` means that the password is set and the sign-in goes on as after a login.
      security: []
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/ConfirmResetRequest" } } }
      responses:
        "200":
          description: Signed in.
          content: { application/json: { schema: { $ref: "#/components/schemas/LoginResult" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/dev-login:
    post:
      operationId: devLogin
      summary: Sign in as the dev user
      description: 404 unless the server runs with `--dev`.
      security: []
      requestBody:
        content: { application/json: { schema: { $ref: "#/components/schemas/DevLoginRequest" } } }
      responses:
        "200":
          description: Signed in.
          content: { application/json: { schema: { $ref: "#/components/schemas/LoginResult" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/logout:
    post:
      operationId: logout
      summary: End this session
      description: An API key is not a session, and gets 403.
      x-keys: any
      x-unfinished: true
      responses:
        "204":
          description: Signed out.
        default: { $ref: "#/components/responses/Error" }
  /api/auth/continue:
    get:
      operationId: continueTo
      summary: Send a browser on after signing in
      description: Redirects to `next` if that is on Stagedoor or a registered app, else to the home page.
      security: []
      parameters:
        - { name: next, in: query, schema: { type: string } }
      responses:
        "303":
          description: See `Location`.
        default: { $ref: "#/components/responses/Error" }
  /api/auth/handoff:
    get:
      operationId: handOff
      summary: Pass a browser's sign-in to an app on another host
      description: Redirects to the app with a one-time code, or to the login screen. Only the gate links here.
      security: []
      parameters:
        - { name: next, in: query, schema: { type: string } }
        - { name: state, in: query, schema: { type: string } }
      responses:
        "303":
          description: See `Location`.
        default: { $ref: "#/components/responses/Error" }
  /api/auth/me:
    get:
      operationId: getMe
      summary: Describe the caller
      description: Like every call this counts as activity, so it also extends a session that is `extendable`.
      x-keys: any
      x-unfinished: true
      responses:
        "200":
          description: The caller.
          content: { application/json: { schema: { $ref: "#/components/schemas/Me" } } }
        default: { $ref: "#/components/responses/Error" }
    put:
      operationId: updateMe
      summary: Change one's own display name or email
      description: Changing the email needs a recent proof of identity, and apps see the new one only once it is confirmed.
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/UpdateMeRequest" } } }
      responses:
        "200":
          description: The caller.
          content: { application/json: { schema: { $ref: "#/components/schemas/Me" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/reauthenticate:
    post:
      operationId: reauthenticate
      summary: Prove one's identity again
      description: |
        By password or by passkey. Where the caller's role needs a second factor, a cookie session, or one that waits for a promotion, sends
        `code` with the password, or gets 401 `second_factor_required` with `methods`. No 401 here but `invalid_token` signs anyone out.
      x-enrolling: true
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/ReauthenticateRequest" } } }
      responses:
        "204":
          description: Good for 10 minutes.
        default: { $ref: "#/components/responses/Error" }
  /api/auth/reauthenticate/oauth:
    post:
      operationId: reauthenticateOAuth
      summary: Start proving one's identity through a linked provider
      description: Needs `code` where a password would.
      x-enrolling: true
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/OAuthRequest" } } }
      responses:
        "200":
          description: Where to send the browser.
          content: { application/json: { schema: { $ref: "#/components/schemas/OAuthStart" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/step-up:
    post:
      operationId: stepUp
      summary: Show a second factor in a session that was opened without one
      description: The cure for 403 `step_up_required`. It lasts for the session, and is not a reauthentication.
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/StepUpRequest" } } }
      responses:
        "204":
          description: Shown.
        default: { $ref: "#/components/responses/Error" }
  /api/auth/methods:
    get:
      operationId: getMethods
      summary: List one's own ways in and second factors
      x-enrolling: true
      responses:
        "200":
          description: What the caller has.
          content: { application/json: { schema: { $ref: "#/components/schemas/Methods" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/totp:
    post:
      operationId: beginTOTP
      summary: Start enrolling an authenticator app
      x-fresh: true
      x-enrolling: true
      responses:
        "200":
          description: It takes effect once confirmed.
          content: { application/json: { schema: { $ref: "#/components/schemas/TOTPEnrolment" } } }
        default: { $ref: "#/components/responses/Error" }
    delete:
      operationId: deleteTOTP
      summary: Remove one's authenticator app and recovery codes
      description: 409 `conflict` if it is the last second factor and one is required.
      x-fresh: true
      responses:
        "204":
          description: Removed.
        default: { $ref: "#/components/responses/Error" }
  /api/auth/totp/confirm:
    post:
      operationId: confirmTOTP
      summary: Finish enrolling an authenticator app
      x-fresh: true
      x-enrolling: true
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/CodeRequest" } } }
      responses:
        "200":
          description: Never shown again.
          content: { application/json: { schema: { $ref: "#/components/schemas/RecoveryCodes" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/recovery-codes:
    post:
      operationId: renewRecoveryCodes
      summary: Replace one's recovery codes
      x-fresh: true
      responses:
        "200":
          description: Never shown again.
          content: { application/json: { schema: { $ref: "#/components/schemas/RecoveryCodes" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/passkeys/register:
    post:
      operationId: beginPasskey
      summary: Start registering a passkey
      x-fresh: true
      x-enrolling: true
      responses:
        "200":
          description: Good once, for 10 minutes.
          content: { application/json: { schema: { $ref: "#/components/schemas/PasskeyChallenge" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/passkeys:
    post:
      operationId: addPasskey
      summary: Finish registering a passkey
      x-enrolling: true
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/AddPasskeyRequest" } } }
      responses:
        "201":
          description: The passkey.
          content: { application/json: { schema: { $ref: "#/components/schemas/Passkey" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/passkeys/{id}:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    put:
      operationId: renamePasskey
      summary: Rename a passkey
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/RenameRequest" } } }
      responses:
        "204":
          description: Renamed.
        default: { $ref: "#/components/responses/Error" }
    delete:
      operationId: deletePasskey
      summary: Remove a passkey
      description: 409 `conflict` if it is the last way in, or the last second factor and one is required.
      x-fresh: true
      responses:
        "204":
          description: Removed.
        default: { $ref: "#/components/responses/Error" }
  /api/auth/identities:
    post:
      operationId: linkIdentity
      summary: Start linking one's account to a provider
      x-fresh: true
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/OAuthRequest" } } }
      responses:
        "200":
          description: Where to send the browser.
          content: { application/json: { schema: { $ref: "#/components/schemas/OAuthStart" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/identities/{id}:
    delete:
      operationId: unlinkIdentity
      summary: Unlink a provider
      description: 409 `conflict` if it is the last way in, or if the account came from it and it has `recheck_days`.
      x-fresh: true
      parameters: [{ $ref: "#/components/parameters/ID" }]
      responses:
        "204":
          description: Unlinked.
        default: { $ref: "#/components/responses/Error" }
  /api/auth/me/email/link:
    post:
      operationId: sendEmailConfirmation
      summary: Mail a link that confirms one's address
      description: The link is `/confirm-email#token=…`. Changing the address sends one by itself.
      responses:
        "204":
          description: Sent.
        default: { $ref: "#/components/responses/Error" }
  /api/auth/me/email/confirm:
    post:
      operationId: confirmEmail
      summary: Confirm one's address with a mailed link
      description: Only the account that asked for the link can use it. 401 `invalid_challenge` signs nobody out.
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/TokenRequest" } } }
      responses:
        "200":
          description: The caller.
          content: { application/json: { schema: { $ref: "#/components/schemas/Me" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/me/avatar:
    post:
      operationId: uploadAvatar
      summary: Set one's picture
      description: JPEG, PNG, WebP or GIF of at most 20 MiB and 64 megapixels, or fewer in forms that take more memory.
      x-max-body: 21037056
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema: { type: object, required: [avatar], properties: { avatar: { type: string, format: binary } } }
      responses:
        "200":
          description: The caller, with the new `avatar_url`.
          content: { application/json: { schema: { $ref: "#/components/schemas/Me" } } }
        default: { $ref: "#/components/responses/Error" }
    delete:
      operationId: deleteAvatar
      summary: Remove one's picture
      responses:
        "204":
          description: Removed.
        default: { $ref: "#/components/responses/Error" }
  /api/auth/avatars/{id}:
    get:
      operationId: getAvatar
      summary: Fetch a picture
      x-keys: any
      x-unfinished: true
      parameters: [{ $ref: "#/components/parameters/ID" }]
      responses:
        "200":
          description: The picture.
          content:
            image/webp: { schema: { type: string, format: binary } }
            image/png: { schema: { type: string, format: binary } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/sessions:
    get:
      operationId: listSessions
      summary: List one's own sessions
      responses:
        "200":
          description: The live sessions, newest first.
          content: { application/json: { schema: { $ref: "#/components/schemas/SessionList" } } }
        default: { $ref: "#/components/responses/Error" }
    delete:
      operationId: endSessions
      summary: Sign out everywhere
      parameters:
        - { name: keep_current, in: query, description: Spare the calling session., schema: { type: boolean } }
      responses:
        "204":
          description: Ended.
        default: { $ref: "#/components/responses/Error" }
  /api/auth/sessions/{id}:
    delete:
      operationId: endSession
      summary: End one of one's own sessions
      parameters: [{ $ref: "#/components/parameters/ID" }]
      responses:
        "204":
          description: Ended.
        default: { $ref: "#/components/responses/Error" }
  /api/auth/apps:
    get:
      operationId: listMyApps
      summary: List the apps that the caller may open
      responses:
        "200":
          description: The apps, by name.
          content: { application/json: { schema: { $ref: "#/components/schemas/AppLinkList" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/sign-ins:
    get:
      operationId: listSignIns
      summary: List the apps that the caller has signed in to by OpenID Connect
      responses:
        "200":
          description: The apps, by name.
          content: { application/json: { schema: { $ref: "#/components/schemas/SignInList" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/sign-ins/{id}:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    delete:
      operationId: endSignIn
      summary: Sign out of one app, by its id
      responses:
        "204":
          description: Its tokens have ended, and a back-channel logout is on its way.
        default: { $ref: "#/components/responses/Error" }
  /api/auth/clients/{id}:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    get:
      operationId: getClientName
      summary: Name the app with this client ID, for the login screen
      security: []
      responses:
        "200":
          description: The name.
          content: { application/json: { schema: { $ref: "#/components/schemas/ClientName" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/consent:
    get:
      operationId: getConsent
      summary: Describe what a program is asking the caller for
      description: 404 `not_found` once it has been answered or has lapsed.
      parameters:
        - { name: code, in: query, required: true, description: "The one-time code in the screen's address, good for 10 minutes in this session.", schema: { type: string } }
      responses:
        "200":
          description: What the consent screen shows.
          content: { application/json: { schema: { $ref: "#/components/schemas/Consent" } } }
        default: { $ref: "#/components/responses/Error" }
    post:
      operationId: answerConsent
      summary: Allow or refuse it
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/ConsentAnswer" } } }
      responses:
        "200":
          description: Where the program waits, with a code or with `access_denied`.
          content: { application/json: { schema: { $ref: "#/components/schemas/ConsentResult" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/programs:
    get:
      operationId: listMyPrograms
      summary: List the programs that the caller has connected
      responses:
        "200":
          description: The programs, newest first.
          content: { application/json: { schema: { $ref: "#/components/schemas/ProgramList" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/programs/{id}:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    delete:
      operationId: disconnectMyProgram
      summary: Disconnect one of one's own programs
      responses:
        "204":
          description: Its tokens have ended.
        default: { $ref: "#/components/responses/Error" }
  /api/auth/device:
    post:
      operationId: findDevice
      summary: Describe the device that shows a code
      description: 400 `invalid_request` for a code that is wrong, used or expired; 429 after ten of those in 10 minutes; 403 `forbidden` if the app does not admit the caller.
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/UserCodeRequest" } } }
      responses:
        "200":
          description: What the device asks for.
          content: { application/json: { schema: { $ref: "#/components/schemas/DeviceRequest" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/auth/device/approve:
    post:
      operationId: approveDevice
      summary: Sign that device in as the caller
      description: 403 `step_up_required` if the app needs a second factor that this session has not shown.
      x-fresh: true
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/UserCodeRequest" } } }
      responses:
        "204":
          description: The device gets its key or tokens when it next asks.
        default: { $ref: "#/components/responses/Error" }
  /api/auth/device/deny:
    post:
      operationId: denyDevice
      summary: Refuse that device
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/UserCodeRequest" } } }
      responses:
        "204":
          description: The device gets `access_denied`.
        default: { $ref: "#/components/responses/Error" }
  /api/keys:
    get:
      operationId: listKeys
      summary: List one's own API keys
      responses:
        "200":
          description: The keys, newest first, without their secrets.
          content: { application/json: { schema: { $ref: "#/components/schemas/KeyList" } } }
        default: { $ref: "#/components/responses/Error" }
    post:
      operationId: createKey
      summary: Create an API key
      x-fresh: true
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/CreateKeyRequest" } } }
      responses:
        "201":
          description: The key. Its secret is never shown again.
          content: { application/json: { schema: { $ref: "#/components/schemas/NewKey" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/keys/{id}:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    put:
      operationId: updateKey
      summary: Rename, disable or enable an API key
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/UpdateKeyRequest" } } }
      responses:
        "200":
          description: The key.
          content: { application/json: { schema: { $ref: "#/components/schemas/Key" } } }
        default: { $ref: "#/components/responses/Error" }
    delete:
      operationId: deleteKey
      summary: Delete an API key
      responses:
        "204":
          description: Deleted.
        default: { $ref: "#/components/responses/Error" }
  /api/users:
    get:
      operationId: listUsers
      summary: List or search people
      x-role: superadmin
      x-keys: manage
      parameters:
        - { name: q, in: query, description: "Each word must begin a word of the username, email or display name.", schema: { type: string } }
        - { name: group, in: query, description: "A group's name or id. 404 `not_found` if there is none.", schema: { type: string } }
        - { name: role, in: query, schema: { $ref: "#/components/schemas/Role" } }
        - { name: state, in: query, schema: { $ref: "#/components/schemas/UserState" } }
        - { name: sort, in: query, description: "By default `username`, or with `q` the word that matched.", schema: { $ref: "#/components/schemas/UserSort" } }
        - $ref: "#/components/parameters/Cursor"
        - $ref: "#/components/parameters/Limit"
      responses:
        "200":
          description: One page.
          content: { application/json: { schema: { $ref: "#/components/schemas/UserList" } } }
        default: { $ref: "#/components/responses/Error" }
    post:
      operationId: createUser
      summary: Add a person or a service account
      description: Needs a username or an email. An API key may only add people below `admin`.
      x-role: superadmin
      x-keys: manage
      x-fresh: true
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/CreateUserRequest" } } }
      responses:
        "201":
          description: The person and a temporary password that is never shown again. It is empty for a service account.
          content: { application/json: { schema: { $ref: "#/components/schemas/NewUser" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/users/bulk:
    post:
      operationId: changeUsers
      summary: Do the same to many people
      description: |
        Each is changed under the rules for one person, and whoever is refused stays as they were. The caller is never changed.
      x-role: superadmin
      x-keys: manage
      x-fresh: true
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/BulkRequest" } } }
      responses:
        "200":
          description: What happened.
          content: { application/json: { schema: { $ref: "#/components/schemas/BulkResult" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/users/import/preview:
    post:
      operationId: previewImport
      summary: Show what importing a list of people would do
      x-role: superadmin
      x-max-body: 52494336
      requestBody: { $ref: "#/components/requestBodies/ImportFile" }
      responses:
        "200":
          description: What would happen, bad rows included. Nothing was changed.
          content: { application/json: { schema: { $ref: "#/components/schemas/ImportReport" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/users/import:
    post:
      operationId: importUsers
      summary: Import people from CSV, a workbook, htpasswd or Authelia
      description: All or nothing. A file with an open `question`, or with a bad row and no `skip_bad_rows`, gets 400 before the stream starts.
      x-role: superadmin
      x-fresh: true
      x-max-body: 52494336
      requestBody: { $ref: "#/components/requestBodies/ImportFile" }
      responses:
        "200":
          description: One JSON object a line. The last has `result` or `error`.
          content: { application/x-ndjson: { schema: { $ref: "#/components/schemas/ImportProgress" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/users/{id}:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    get:
      operationId: getUser
      summary: Describe a person
      x-role: superadmin
      x-keys: manage
      responses:
        "200":
          description: The person.
          content: { application/json: { schema: { $ref: "#/components/schemas/User" } } }
        default: { $ref: "#/components/responses/Error" }
    put:
      operationId: updateUser
      summary: Change a person
      description: |
        Sending `email` confirms it. Disabling ends the person's sessions and suspends their API keys. 409 `last_superadmin`.
        An API key may only send `groups`, `active: false` and an earlier `expires_at`, for people below `admin`.
      x-role: superadmin
      x-keys: manage
      x-fresh: true
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/UpdateUserRequest" } } }
      responses:
        "200":
          description: The person.
          content: { application/json: { schema: { $ref: "#/components/schemas/User" } } }
        default: { $ref: "#/components/responses/Error" }
    delete:
      operationId: deleteUser
      summary: Delete a person with their sessions and keys
      x-role: superadmin
      x-keys: manage
      x-fresh: true
      responses:
        "204":
          description: Deleted. The audit log keeps their history.
        default: { $ref: "#/components/responses/Error" }
  /api/users/{id}/password:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    put:
      operationId: changePassword
      summary: Change one's own password
      description: Ends one's other sessions and rotates the cookie. 401 `invalid_password` signs nobody out; 400 `weak_password`.
      x-unfinished: true
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/ChangePasswordRequest" } } }
      responses:
        "200":
          description: The caller.
          content: { application/json: { schema: { $ref: "#/components/schemas/Me" } } }
        default: { $ref: "#/components/responses/Error" }
    post:
      operationId: resetPassword
      summary: Give a person a temporary password
      description: Ends their sessions and clears their lock. The password works for 7 days. `remaining` lists what this leaves in place.
      x-role: superadmin
      x-fresh: true
      requestBody:
        content: { application/json: { schema: { $ref: "#/components/schemas/RevokeKeysRequest" } } }
      responses:
        "200":
          description: Never shown again.
          content: { application/json: { schema: { $ref: "#/components/schemas/TemporaryPassword" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/users/{id}/keys:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    get:
      operationId: listUserKeys
      summary: List the API keys of a service account or a person
      x-role: superadmin
      responses:
        "200":
          description: The keys, newest first, without their secrets.
          content: { application/json: { schema: { $ref: "#/components/schemas/KeyList" } } }
        default: { $ref: "#/components/responses/Error" }
    post:
      operationId: createUserKey
      summary: Create an API key for a service account
      description: 409 `conflict` for a person, who makes their own.
      x-role: superadmin
      x-fresh: true
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/CreateKeyRequest" } } }
      responses:
        "201":
          description: The key. Its secret is never shown again.
          content: { application/json: { schema: { $ref: "#/components/schemas/NewKey" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/users/{id}/keys/{key}:
    parameters:
      - $ref: "#/components/parameters/ID"
      - { name: key, in: path, required: true, schema: { $ref: "#/components/schemas/ID" } }
    delete:
      operationId: deleteUserKey
      summary: Delete one of those keys
      x-role: superadmin
      x-fresh: true
      responses:
        "204":
          description: Deleted.
        default: { $ref: "#/components/responses/Error" }
  /api/users/{id}/access:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    get:
      operationId: getUserAccess
      summary: Say which apps a person can open, and why not the others
      x-role: superadmin
      x-keys: manage
      responses:
        "200":
          description: Every app, by name.
          content: { application/json: { schema: { $ref: "#/components/schemas/AccessList" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/users/{id}/refusals:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    get:
      operationId: listUserRefusals
      summary: List a person's latest refusals
      x-role: superadmin
      x-keys: manage
      responses:
        "200":
          description: The 100 most recent at most.
          content: { application/json: { schema: { $ref: "#/components/schemas/RefusalList" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/users/{id}/sessions:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    get:
      operationId: listUserSessions
      summary: List a person's sessions
      x-role: superadmin
      responses:
        "200":
          description: The live sessions, newest first.
          content: { application/json: { schema: { $ref: "#/components/schemas/SessionList" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/users/{id}/sessions/{session}:
    parameters:
      - $ref: "#/components/parameters/ID"
      - { name: session, in: path, required: true, schema: { $ref: "#/components/schemas/ID" } }
    delete:
      operationId: endUserSession
      summary: End one of those sessions
      x-role: superadmin
      x-fresh: true
      responses:
        "204":
          description: Ended.
        default: { $ref: "#/components/responses/Error" }
  /api/users/{id}/methods:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    get:
      operationId: getUserMethods
      summary: List a person's ways in and second factors
      x-role: superadmin
      responses:
        "200":
          description: What they have.
          content: { application/json: { schema: { $ref: "#/components/schemas/Methods" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/users/{id}/totp:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    delete:
      operationId: deleteUserTOTP
      summary: Remove a person's authenticator app
      description: |
        Their sessions go on. 409 `conflict` for one's own, which goes under `/api/auth`.
      x-role: superadmin
      x-fresh: true
      responses:
        "204":
          description: Removed.
        default: { $ref: "#/components/responses/Error" }
  /api/users/{id}/passkeys/{passkey}:
    parameters:
      - $ref: "#/components/parameters/ID"
      - { name: passkey, in: path, required: true, schema: { $ref: "#/components/schemas/ID" } }
    delete:
      operationId: deleteUserPasskey
      summary: Remove one of a person's passkeys
      description: |
        Their sessions go on. 409 `conflict` for one's own, which goes under `/api/auth`.
      x-role: superadmin
      x-fresh: true
      responses:
        "204":
          description: Removed.
        default: { $ref: "#/components/responses/Error" }
  /api/users/{id}/identities/{identity}:
    parameters:
      - $ref: "#/components/parameters/ID"
      - { name: identity, in: path, required: true, schema: { $ref: "#/components/schemas/ID" } }
    delete:
      operationId: unlinkUserIdentity
      summary: Unlink one of a person's accounts at a provider
      description: |
        409 `conflict` for one's own, and for one that is `required`.
      x-role: superadmin
      x-fresh: true
      responses:
        "204":
          description: Unlinked.
        default: { $ref: "#/components/responses/Error" }
  /api/users/{id}/sign-ins:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    get:
      operationId: listUserSignIns
      summary: List the apps that a person has signed in to by OpenID Connect
      x-role: superadmin
      responses:
        "200":
          description: The apps, by name.
          content: { application/json: { schema: { $ref: "#/components/schemas/SignInList" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/users/{id}/sign-ins/{app}:
    parameters:
      - $ref: "#/components/parameters/ID"
      - { name: app, in: path, required: true, schema: { $ref: "#/components/schemas/ID" } }
    delete:
      operationId: endUserSignIn
      summary: Sign a person out of one of those apps
      x-role: superadmin
      x-fresh: true
      responses:
        "204":
          description: Ended.
        default: { $ref: "#/components/responses/Error" }
  /api/users/{id}/programs:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    get:
      operationId: listUserPrograms
      summary: List the programs that a person has connected
      x-role: superadmin
      responses:
        "200":
          description: The programs, newest first.
          content: { application/json: { schema: { $ref: "#/components/schemas/ProgramList" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/users/{id}/programs/{program}:
    parameters:
      - $ref: "#/components/parameters/ID"
      - { name: program, in: path, required: true, schema: { $ref: "#/components/schemas/ID" } }
    delete:
      operationId: disconnectUserProgram
      summary: Disconnect one of those programs
      x-role: superadmin
      x-fresh: true
      responses:
        "204":
          description: Its tokens have ended.
        default: { $ref: "#/components/responses/Error" }
  /api/users/{id}/invitation:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    post:
      operationId: createInvitation
      summary: Make a link by which a person chooses a password
      description: |
        It needs no mail server and no email address. It works once, lasts three days, and ends any earlier invitation.
      x-role: superadmin
      x-fresh: true
      responses:
        "201":
          description: The link, which is never shown again.
          content: { application/json: { schema: { $ref: "#/components/schemas/Invitation" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/users/{id}/unlock:
    post:
      operationId: unlockUser
      summary: Clear a lock caused by wrong passwords
      x-role: superadmin
      x-fresh: true
      parameters: [{ $ref: "#/components/parameters/ID" }]
      responses:
        "204":
          description: Unlocked.
        default: { $ref: "#/components/responses/Error" }
  /api/users/{id}/release:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    post:
      operationId: releaseUser
      summary: Make a local account of one that came from the directory or a provider
      description: It ends any pause, and nothing checks on them there again. Someone from the directory keeps their groups, and then needs a password.
      x-role: superadmin
      x-fresh: true
      responses:
        "200":
          description: The person.
          content: { application/json: { schema: { $ref: "#/components/schemas/User" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/users/{id}/reset-factors:
    post:
      operationId: resetFactors
      summary: Clear a person's authenticator app, recovery codes and passkeys, and end their sessions
      x-role: superadmin
      x-fresh: true
      parameters: [{ $ref: "#/components/parameters/ID" }]
      responses:
        "204":
          description: Cleared.
        default: { $ref: "#/components/responses/Error" }
  /api/users/{id}/reset-access:
    post:
      operationId: resetAccess
      summary: Clear every way into an account, and give it a temporary password
      description: |
        For an account that someone else may have held. Clears the password, the authenticator app, recovery codes, passkeys, linked accounts,
        mailed links, sessions and API keys, and the email if it was set from the account itself. An email that stays is listed in `remaining`.
        For someone from the directory, `temporary_password` is empty: their password has to be reset there.
      x-role: superadmin
      x-fresh: true
      parameters: [{ $ref: "#/components/parameters/ID" }]
      responses:
        "200":
          description: Never shown again.
          content: { application/json: { schema: { $ref: "#/components/schemas/TemporaryPassword" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/sessions:
    delete:
      operationId: endEveryonesSessions
      summary: Sign everyone else out
      description: Ends every session but the calling one. API keys go on working.
      x-role: superadmin
      x-fresh: true
      responses:
        "204":
          description: Ended.
        default: { $ref: "#/components/responses/Error" }
  /api/users/{id}/invite:
    post:
      operationId: inviteUser
      summary: Mail a person a link by which they choose a password
      description: The link is `/reset?invited=1#token=…` and lasts three days. It needs SMTP settings and a confirmed address.
      x-role: superadmin
      x-fresh: true
      parameters: [{ $ref: "#/components/parameters/ID" }]
      responses:
        "204":
          description: Sent.
        default: { $ref: "#/components/responses/Error" }
  /api/users/{id}/sign-out:
    post:
      operationId: signOutUser
      summary: End a person's sessions, and their API keys if asked
      x-role: superadmin
      x-fresh: true
      parameters: [{ $ref: "#/components/parameters/ID" }]
      requestBody:
        content: { application/json: { schema: { $ref: "#/components/schemas/RevokeKeysRequest" } } }
      responses:
        "204":
          description: Ended.
        default: { $ref: "#/components/responses/Error" }
  /api/groups:
    get:
      operationId: listGroups
      summary: List groups
      x-role: admin
      x-keys: manage
      responses:
        "200":
          description: The groups, by name.
          content: { application/json: { schema: { $ref: "#/components/schemas/GroupList" } } }
        default: { $ref: "#/components/responses/Error" }
    post:
      operationId: createGroup
      summary: Make an empty group
      description: |
        409 `conflict` if the name is taken, in any letter case.
      x-role: superadmin
      x-keys: manage
      x-fresh: true
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/RenameRequest" } } }
      responses:
        "201":
          description: The group.
          content: { application/json: { schema: { $ref: "#/components/schemas/Group" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/groups/{id}:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    get:
      operationId: getGroup
      summary: Describe a group and what it opens
      x-role: admin
      x-keys: manage
      responses:
        "200":
          description: The group.
          content: { application/json: { schema: { $ref: "#/components/schemas/GroupDetail" } } }
        default: { $ref: "#/components/responses/Error" }
    put:
      operationId: renameGroup
      summary: Rename a group, in apps' rules too
      description: 409 `conflict` while it has `sources`, which find it by its name.
      x-role: superadmin
      x-fresh: true
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/RenameRequest" } } }
      responses:
        "204":
          description: Renamed.
        default: { $ref: "#/components/responses/Error" }
    delete:
      operationId: deleteGroup
      summary: Delete a group
      description: 409 `conflict`, naming the apps, while any app's access depends on it.
      x-role: superadmin
      x-fresh: true
      responses:
        "204":
          description: Deleted.
        default: { $ref: "#/components/responses/Error" }
  /api/groups/{id}/members:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    post:
      operationId: changeMembers
      summary: Add and remove many members
      description: |
        `GET /api/users?group=` lists them. Someone whom the directory or a provider puts in the group cannot be removed here.
      x-role: superadmin
      x-keys: manage
      x-fresh: true
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/MembersRequest" } } }
      responses:
        "200":
          description: What happened.
          content: { application/json: { schema: { $ref: "#/components/schemas/BulkResult" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/groups/{id}/sources:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    put:
      operationId: mapGroup
      summary: Say whose groups of the same name fill a group
      x-role: superadmin
      x-fresh: true
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/MapGroupRequest" } } }
      responses:
        "204":
          description: Mapped. Members come at the next sync or sign-in, and those from a source that was left out have gone.
        default: { $ref: "#/components/responses/Error" }
  /api/overview:
    get:
      operationId: getOverview
      summary: List what needs attention
      description: |
        What concerns people, keys and settings is left out for an `admin`, and keys and settings for an API key. What was found over the network is up to 30 seconds old.
      x-role: admin
      x-keys: manage
      responses:
        "200":
          description: Problems first.
          content: { application/json: { schema: { $ref: "#/components/schemas/Overview" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/overview/apps:
    get:
      operationId: listAppStates
      summary: Say whether each app is up and guarded
      x-role: admin
      x-keys: manage
      responses:
        "200":
          description: Every app, by name. A probe is up to 30 seconds old.
          content: { application/json: { schema: { $ref: "#/components/schemas/AppStateList" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/overview/activity:
    get:
      operationId: getActivity
      summary: Count sign-ins, failures and each app's use over 30 days
      x-role: admin
      x-keys: manage
      responses:
        "200":
          description: One number for each day.
          content: { application/json: { schema: { $ref: "#/components/schemas/Activity" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/version:
    get:
      operationId: getVersion
      summary: Say which version this is
      x-keys: any
      responses:
        "200":
          description: The version.
          content: { application/json: { schema: { $ref: "#/components/schemas/Version" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/audit:
    get:
      operationId: listAudit
      summary: Read the audit log, newest first
      x-role: admin
      x-keys: manage
      parameters:
        - $ref: "#/components/parameters/AuditAction"
        - $ref: "#/components/parameters/AuditOutcome"
        - $ref: "#/components/parameters/AuditActor"
        - $ref: "#/components/parameters/AuditTarget"
        - $ref: "#/components/parameters/AuditUser"
        - $ref: "#/components/parameters/AuditFrom"
        - $ref: "#/components/parameters/AuditTo"
        - $ref: "#/components/parameters/Cursor"
        - $ref: "#/components/parameters/Limit"
      responses:
        "200":
          description: One page.
          content: { application/json: { schema: { $ref: "#/components/schemas/AuditList" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/audit/export:
    get:
      operationId: exportAudit
      summary: Download the audit log as CSV
      x-role: admin
      x-keys: manage
      parameters:
        - $ref: "#/components/parameters/AuditAction"
        - $ref: "#/components/parameters/AuditOutcome"
        - $ref: "#/components/parameters/AuditActor"
        - $ref: "#/components/parameters/AuditTarget"
        - $ref: "#/components/parameters/AuditUser"
        - $ref: "#/components/parameters/AuditFrom"
        - $ref: "#/components/parameters/AuditTo"
      responses:
        "200":
          description: Every matching event.
          content: { text/csv: { schema: { type: string, format: binary } } }
        default: { $ref: "#/components/responses/Error" }
  /api/settings:
    get:
      operationId: getSettings
      summary: Read the settings
      x-role: superadmin
      responses:
        "200":
          description: The settings.
          content: { application/json: { schema: { $ref: "#/components/schemas/Settings" } } }
        default: { $ref: "#/components/responses/Error" }
    put:
      operationId: updateSettings
      summary: Change settings
      x-role: superadmin
      x-fresh: true
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/UpdateSettingsRequest" } } }
      responses:
        "200":
          description: The settings.
          content: { application/json: { schema: { $ref: "#/components/schemas/Settings" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/settings/email:
    get:
      operationId: getEmailSettings
      summary: Read the SMTP settings
      x-role: superadmin
      responses:
        "200":
          description: The settings, without the password.
          content: { application/json: { schema: { $ref: "#/components/schemas/EmailSettings" } } }
        default: { $ref: "#/components/responses/Error" }
    put:
      operationId: updateEmailSettings
      summary: Change the SMTP settings
      description: A stored password has to be sent again when the host, port or security changes.
      x-role: superadmin
      x-fresh: true
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/UpdateEmailSettingsRequest" } } }
      responses:
        "200":
          description: The settings, without the password.
          content: { application/json: { schema: { $ref: "#/components/schemas/EmailSettings" } } }
        default: { $ref: "#/components/responses/Error" }
    delete:
      operationId: deleteEmailSettings
      summary: Turn email off
      x-role: superadmin
      x-fresh: true
      responses:
        "204":
          description: Turned off.
        default: { $ref: "#/components/responses/Error" }
  /api/settings/email/test:
    post:
      operationId: testEmail
      summary: Send a test message with the stored settings
      description: 502 `bad_gateway` reports the mail server's answer.
      x-role: superadmin
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/TestEmailRequest" } } }
      responses:
        "204":
          description: The server accepted it.
        default: { $ref: "#/components/responses/Error" }
  /api/settings/directory:
    get:
      operationId: getDirectory
      summary: Read the directory's settings, and how its last sync went
      x-role: superadmin
      responses:
        "200":
          description: The settings, without the password.
          content: { application/json: { schema: { $ref: "#/components/schemas/Directory" } } }
        default: { $ref: "#/components/responses/Error" }
    put:
      operationId: updateDirectory
      summary: Set up or change the directory
      description: A stored password has to be sent again when `url`, `start_tls`, `ca` or `bind_dn` changes.
      x-role: superadmin
      x-fresh: true
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/DirectoryRequest" } } }
      responses:
        "200":
          description: The settings. The next sync is five minutes later.
          content: { application/json: { schema: { $ref: "#/components/schemas/Directory" } } }
        default: { $ref: "#/components/responses/Error" }
    delete:
      operationId: deleteDirectory
      summary: Stop using the directory
      x-role: superadmin
      x-fresh: true
      responses:
        "204":
          description: Its people stay as they are, and their passwords no longer work.
        default: { $ref: "#/components/responses/Error" }
  /api/settings/directory/test:
    post:
      operationId: testDirectory
      summary: Try the stored settings, with any changes that are sent, and store nothing
      x-role: superadmin
      requestBody:
        content: { application/json: { schema: { $ref: "#/components/schemas/DirectoryRequest" } } }
      responses:
        "200":
          description: What was found, or the step that failed.
          content: { application/json: { schema: { $ref: "#/components/schemas/DirectoryTest" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/settings/directory/sync:
    post:
      operationId: syncDirectory
      summary: Bring people and groups in step with the directory now
      description: 502 `bad_gateway` if the directory could not be read whole, and then nobody is changed. 409 `conflict` while another sync runs.
      x-role: superadmin
      x-fresh: true
      requestBody:
        content: { application/json: { schema: { $ref: "#/components/schemas/SyncRequest" } } }
      responses:
        "200":
          description: What was done, or would be.
          content: { application/json: { schema: { $ref: "#/components/schemas/SyncReport" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/providers:
    get:
      operationId: listProviders
      summary: List sign-in providers
      x-role: superadmin
      responses:
        "200":
          description: The providers, without their secrets.
          content: { application/json: { schema: { $ref: "#/components/schemas/ProviderList" } } }
        default: { $ref: "#/components/responses/Error" }
    post:
      operationId: createProvider
      summary: Add a sign-in provider
      x-role: superadmin
      x-fresh: true
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/CreateProviderRequest" } } }
      responses:
        "201":
          description: The provider.
          content: { application/json: { schema: { $ref: "#/components/schemas/Provider" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/providers/{id}:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    put:
      operationId: updateProvider
      summary: Change a sign-in provider
      description: "`base_url` can change only while nobody is linked, and with the secret sent again."
      x-role: superadmin
      x-fresh: true
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/UpdateProviderRequest" } } }
      responses:
        "200":
          description: The provider.
          content: { application/json: { schema: { $ref: "#/components/schemas/Provider" } } }
        default: { $ref: "#/components/responses/Error" }
    delete:
      operationId: deleteProvider
      summary: Delete a sign-in provider and everyone's links to it
      x-role: superadmin
      x-fresh: true
      responses:
        "204":
          description: Deleted.
        default: { $ref: "#/components/responses/Error" }
  /api/apps:
    get:
      operationId: listApps
      summary: List apps
      x-role: admin
      x-keys: manage
      responses:
        "200":
          description: The apps, by name.
          content: { application/json: { schema: { $ref: "#/components/schemas/AppList" } } }
        default: { $ref: "#/components/responses/Error" }
    post:
      operationId: createApp
      summary: Add an app
      x-role: admin
      x-keys: manage
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/CreateAppRequest" } } }
      responses:
        "201":
          description: The app.
          content: { application/json: { schema: { $ref: "#/components/schemas/App" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/presets:
    get:
      operationId: listPresets
      summary: List the kinds of app whose settings are known
      x-role: admin
      x-keys: manage
      responses:
        "200":
          description: The presets.
          content: { application/json: { schema: { $ref: "#/components/schemas/PresetList" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/presets/oidc:
    get:
      operationId: listClientPresets
      summary: List the apps whose OpenID Connect settings are known
      x-role: admin
      x-keys: manage
      responses:
        "200":
          description: The presets.
          content: { application/json: { schema: { $ref: "#/components/schemas/ClientPresetList" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/networks/review:
    get:
      operationId: reviewNetworks
      summary: Show the caller's address as the gate sees it, and the risks in some networks
      x-role: admin
      x-keys: manage
      parameters:
        - { name: networks, in: query, description: CIDRs with commas between., schema: { type: string } }
      responses:
        "200":
          description: What was found.
          content: { application/json: { schema: { $ref: "#/components/schemas/NetworkReview" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/apps/{id}:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    get:
      operationId: getApp
      summary: Describe an app
      x-role: admin
      x-keys: manage
      responses:
        "200":
          description: The app.
          content: { application/json: { schema: { $ref: "#/components/schemas/App" } } }
        default: { $ref: "#/components/responses/Error" }
    put:
      operationId: updateApp
      summary: Change an app
      x-role: admin
      x-keys: manage
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/UpdateAppRequest" } } }
      responses:
        "200":
          description: The app.
          content: { application/json: { schema: { $ref: "#/components/schemas/App" } } }
        default: { $ref: "#/components/responses/Error" }
    delete:
      operationId: deleteApp
      summary: Delete an app
      x-role: admin
      x-keys: manage
      responses:
        "204":
          description: Deleted.
        default: { $ref: "#/components/responses/Error" }
  /api/apps/{id}/snippet:
    get:
      operationId: getSnippet
      summary: Write a proxy's configuration for an app
      x-role: admin
      x-keys: manage
      parameters:
        - $ref: "#/components/parameters/ID"
        - { name: proxy, in: query, required: true, schema: { type: string, enum: [nginx, caddy, traefik] } }
        - name: style
          in: query
          description: "`forward_auth`, the default, asks about each request. `pass` hands everything to the built-in proxy, and needs the app to have an upstream."
          schema: { type: string, enum: [forward_auth, pass] }
        - { name: backend, in: query, description: "Where the proxy finds the app; by default its upstream, else http://127.0.0.1:3000.", schema: { type: string } }
        - { name: gate, in: query, description: Where the proxy finds Stagedoor; by default its listening address., schema: { type: string } }
      responses:
        "200":
          description: The configuration, complete.
          content: { text/plain: { schema: { type: string } } }
        default: { $ref: "#/components/responses/Error" }
  /api/apps/{id}/test:
    post:
      operationId: testApp
      summary: Ask what the gate would decide in enforce mode
      x-role: admin
      x-keys: manage
      parameters: [{ $ref: "#/components/parameters/ID" }]
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/TestAppRequest" } } }
      responses:
        "200":
          description: The verdict and what gave it.
          content: { application/json: { schema: { $ref: "#/components/schemas/Verdict" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/apps/{id}/people:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    get:
      operationId: listAppPeople
      summary: List who may enter an app
      description: |
        Those whose account is in use, and whose role and groups the app admits. A second factor and a network are checked as they enter.
      x-role: admin
      x-keys: manage
      parameters:
        - { name: q, in: query, description: As for people. An `admin` searches names alone., schema: { type: string } }
        - $ref: "#/components/parameters/Cursor"
        - $ref: "#/components/parameters/Limit"
      responses:
        "200":
          description: One page.
          content: { application/json: { schema: { $ref: "#/components/schemas/AppPeople" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/apps/{id}/refusals:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    get:
      operationId: listRefusals
      summary: List the latest refusals of people who were signed in
      x-role: admin
      x-keys: manage
      responses:
        "200":
          description: The 100 most recent at most, newest first. They trail requests by about a second.
          content: { application/json: { schema: { $ref: "#/components/schemas/RefusalList" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/apps/{id}/connection:
    get:
      operationId: checkApp
      summary: Say whether the upstream answers and whether a proxy has called
      x-role: admin
      x-keys: manage
      parameters: [{ $ref: "#/components/parameters/ID" }]
      responses:
        "200":
          description: What was found.
          content: { application/json: { schema: { $ref: "#/components/schemas/Connection" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/apps/{id}/observations:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    get:
      operationId: listObservations
      summary: List what enforce mode would have refused
      x-role: admin
      x-keys: manage
      responses:
        "200":
          description: The 500 most recent, grouped by method, path and caller, and for strangers by address. They trail requests by about a second.
          content: { application/json: { schema: { $ref: "#/components/schemas/ObservationList" } } }
        default: { $ref: "#/components/responses/Error" }
    delete:
      operationId: clearObservations
      summary: Forget what was observed
      x-role: admin
      x-keys: manage
      responses:
        "204":
          description: Forgotten.
        default: { $ref: "#/components/responses/Error" }
  /api/apps/{id}/oidc:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    get:
      operationId: getClientStatus
      summary: Give what an app needs for OpenID Connect, and what has gone wrong
      x-role: admin
      x-keys: manage
      responses:
        "200":
          description: What was found. 409 `conflict` if the app has no `oidc`.
          content: { application/json: { schema: { $ref: "#/components/schemas/ClientStatus" } } }
        default: { $ref: "#/components/responses/Error" }
    delete:
      operationId: deleteClient
      summary: Turn OpenID Connect off for an app, and sign everyone out of it
      x-role: admin
      x-keys: manage
      responses:
        "204":
          description: Turned off.
        default: { $ref: "#/components/responses/Error" }
  /api/apps/{id}/oidc/secret:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    post:
      operationId: renewClientSecret
      summary: Make the app's client secret, replacing any earlier one
      x-role: admin
      x-keys: manage
      responses:
        "200":
          description: The secret, which is shown only here.
          content: { application/json: { schema: { $ref: "#/components/schemas/ClientSecret" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/apps/{id}/oidc/claims:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    get:
      operationId: previewClaims
      summary: Show the claims that a person would get with every scope
      x-role: admin
      x-keys: manage
      parameters:
        - { name: username, in: query, required: true, description: A username or an email., schema: { type: string } }
      responses:
        "200":
          description: The claims, and whether the app admits the person.
          content: { application/json: { schema: { $ref: "#/components/schemas/ClaimsPreview" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/apps/{id}/programs:
    parameters: [{ $ref: "#/components/parameters/ID" }]
    get:
      operationId: listAppPrograms
      summary: List the programs that people have connected to an app
      x-role: admin
      x-keys: manage
      parameters:
        - $ref: "#/components/parameters/Cursor"
        - $ref: "#/components/parameters/Limit"
      responses:
        "200":
          description: One page, newest first.
          content: { application/json: { schema: { $ref: "#/components/schemas/ProgramPage" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/apps/{id}/programs/{program}:
    parameters:
      - $ref: "#/components/parameters/ID"
      - { name: program, in: path, required: true, schema: { $ref: "#/components/schemas/ID" } }
    delete:
      operationId: disconnectAppProgram
      summary: Disconnect one of them
      x-role: admin
      x-keys: manage
      responses:
        "204":
          description: Its tokens have ended.
        default: { $ref: "#/components/responses/Error" }
  /api/gate/nginx:
    get:
      operationId: gateNginx
      summary: Forward-auth for nginx
      description: Reads `X-Original-URL` and `X-Original-Method`, and refuses with 401 or 403. Also served under `/_stagedoor` on every host.
      security: []
      responses:
        "200":
          description: Allowed, with the six `Remote-*` headers.
        default: { $ref: "#/components/responses/Error" }
  /api/gate/caddy:
    get:
      operationId: gateCaddy
      summary: Forward-auth for Caddy
      description: Reads `X-Forwarded-Method`, `-Proto`, `-Host` and `-Uri`. Also served under `/_stagedoor` on every host.
      security: []
      responses:
        "200":
          description: Allowed, with the six `Remote-*` headers.
        default: { $ref: "#/components/responses/Error" }
  /api/gate/traefik:
    get:
      operationId: gateTraefik
      summary: Forward-auth for Traefik
      description: Reads `X-Forwarded-Method`, `-Proto`, `-Host` and `-Uri`. Also served under `/_stagedoor` on every host.
      security: []
      responses:
        "200":
          description: Allowed, with the six `Remote-*` headers.
        default: { $ref: "#/components/responses/Error" }
  /.well-known/openid-configuration:
    get:
      operationId: getOpenIDConfiguration
      summary: Describe the OpenID provider
      description: With a base path, also served at the host's root with that path after it.
      tags: [oauth]
      security: []
      responses:
        "200":
          description: The metadata.
          content: { application/json: { schema: { $ref: "#/components/schemas/ProviderMetadata" } } }
        default: { $ref: "#/components/responses/OAuthError" }
  /.well-known/oauth-authorization-server:
    get:
      operationId: getAuthorizationServer
      summary: Give the same metadata, as RFC 8414 names it
      tags: [oauth]
      security: []
      responses:
        "200":
          description: The metadata.
          content: { application/json: { schema: { $ref: "#/components/schemas/ProviderMetadata" } } }
        default: { $ref: "#/components/responses/OAuthError" }
  /.well-known/oauth-protected-resource:
    get:
      operationId: getResourceMetadata
      summary: Say which Stagedoor guards an app (RFC 9728)
      description: Served on an app's host, with any path after it. It is at the host's root for an app with `oauth_access`, and under `/_stagedoor` for every app.
      tags: [oauth]
      security: []
      responses:
        "200":
          description: The metadata.
          content: { application/json: { schema: { $ref: "#/components/schemas/ResourceMetadata" } } }
        default: { $ref: "#/components/responses/Error" }
  /oauth/register:
    post:
      operationId: registerProgram
      summary: Register a program as a public client (RFC 7591)
      description: 404 unless some app has `oauth_access`.
      tags: [oauth]
      security: []
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/RegistrationRequest" } } }
      responses:
        "201":
          description: What was registered.
          content: { application/json: { schema: { $ref: "#/components/schemas/Registration" } } }
        default: { $ref: "#/components/responses/OAuthError" }
  /oauth/device:
    post:
      operationId: authorizeDevice
      summary: Start signing in a device (RFC 8628)
      tags: [oauth]
      security: []
      requestBody:
        required: true
        content: { application/x-www-form-urlencoded: { schema: { $ref: "#/components/schemas/DeviceAuthorizationRequest" } } }
      responses:
        "200":
          description: What to show the person, and what to poll the token endpoint with.
          content: { application/json: { schema: { $ref: "#/components/schemas/DeviceAuthorization" } } }
        default: { $ref: "#/components/responses/OAuthError" }
  /oauth/jwks:
    get:
      operationId: getSigningKeys
      summary: List the public keys of ID tokens, logout tokens and `Remote-Token`
      tags: [oauth]
      security: []
      responses:
        "200":
          description: The keys.
          content: { application/json: { schema: { $ref: "#/components/schemas/SigningKeys" } } }
        default: { $ref: "#/components/responses/OAuthError" }
  /oauth/authorize:
    get:
      operationId: authorize
      summary: Sign a person in to an app, or ask them to let a program use one
      tags: [oauth]
      security: []
      parameters:
        - { name: parameters, in: query, style: form, explode: true, schema: { $ref: "#/components/schemas/AuthorizationRequest" } }
      responses:
        "303":
          description: To the login screen or the consent screen, or to `redirect_uri` with `iss`, `state`, and `code` or `error`.
        default: { description: A page that says why nothing was sent to the app. }
    post:
      operationId: authorizeByForm
      summary: Turn a posted authorization request into a GET
      tags: [oauth]
      security: []
      requestBody:
        required: true
        content: { application/x-www-form-urlencoded: { schema: { $ref: "#/components/schemas/AuthorizationRequest" } } }
      responses:
        "303":
          description: To the same request.
        default: { description: A page that says why nothing was sent to the app. }
  /oauth/token:
    post:
      operationId: getTokens
      summary: Exchange a code, a refresh token or a device code
      description: A confidential client sends its secret by Basic or in the form, here as to `revoke` and `introspect`.
      tags: [oauth]
      security: []
      requestBody:
        required: true
        content: { application/x-www-form-urlencoded: { schema: { $ref: "#/components/schemas/OAuthTokenRequest" } } }
      responses:
        "200":
          description: The tokens.
          content: { application/json: { schema: { $ref: "#/components/schemas/OAuthTokens" } } }
        default: { $ref: "#/components/responses/OAuthError" }
  /oauth/userinfo:
    get:
      operationId: getUserinfo
      summary: Describe the person behind an `sdt_` bearer token
      tags: [oauth]
      security: []
      responses:
        "200":
          description: The claims of the token's scopes.
          content: { application/json: { schema: { $ref: "#/components/schemas/Claims" } } }
        default: { $ref: "#/components/responses/OAuthError" }
    post:
      operationId: postUserinfo
      summary: Do the same, with the token in the header or as `access_token` in a form
      tags: [oauth]
      security: []
      responses:
        "200":
          description: The claims of the token's scopes.
          content: { application/json: { schema: { $ref: "#/components/schemas/Claims" } } }
        default: { $ref: "#/components/responses/OAuthError" }
  /oauth/revoke:
    post:
      operationId: revokeToken
      summary: End an access token, a refresh token's whole grant, or a device's key
      tags: [oauth]
      security: []
      requestBody:
        required: true
        content: { application/x-www-form-urlencoded: { schema: { $ref: "#/components/schemas/PresentedToken" } } }
      responses:
        "200":
          description: The token is dead, or is not this client's.
        default: { $ref: "#/components/responses/OAuthError" }
  /oauth/introspect:
    post:
      operationId: introspectToken
      summary: Describe one of a confidential client's own tokens
      tags: [oauth]
      security: []
      requestBody:
        required: true
        content: { application/x-www-form-urlencoded: { schema: { $ref: "#/components/schemas/PresentedToken" } } }
      responses:
        "200":
          description: Any other token is not `active`.
          content: { application/json: { schema: { $ref: "#/components/schemas/Introspection" } } }
        default: { $ref: "#/components/responses/OAuthError" }
  /oauth/logout:
    get:
      operationId: logoutFromApp
      summary: Sign a person out at an app's request
      tags: [oauth]
      security: []
      parameters:
        - { name: parameters, in: query, style: form, explode: true, schema: { $ref: "#/components/schemas/LogoutRequest" } }
      responses:
        "200":
          description: A page that says that they are signed out.
        "303":
          description: To a page that asks first, or to `post_logout_redirect_uri`.
        default: { description: A page that says why nothing was sent to the app. }
    post:
      operationId: logoutFromAppByForm
      summary: Turn a posted logout request into a GET
      tags: [oauth]
      security: []
      requestBody:
        required: true
        content: { application/x-www-form-urlencoded: { schema: { $ref: "#/components/schemas/LogoutRequest" } } }
      responses:
        "303":
          description: To the same request.
        default: { description: A page that says why nothing was sent to the app. }
components:
  securitySchemes:
    bearer: { type: http, scheme: bearer, description: A `web_` session key or a `dbb_` API key. }
    keyHeader: { type: apiKey, in: header, name: X-Stagedoor-Key }
    cookie:
      type: apiKey
      in: cookie
      name: stagedoor_INSTALLATION
      description: Set by signing in with the `cookie` transport. Changes made with it need `X-Requested-With`, else 403 `csrf`.
  parameters:
    ID: { name: id, in: path, required: true, schema: { $ref: "#/components/schemas/ID" } }
    Cursor: { name: cursor, in: query, description: The previous page's `next_cursor`., schema: { type: string } }
    Limit: { name: limit, in: query, schema: { type: integer, minimum: 1, maximum: 500, default: 50 } }
    AuditAction: { name: action, in: query, description: One of the list's `actions`., schema: { type: string } }
    AuditOutcome: { name: outcome, in: query, schema: { $ref: "#/components/schemas/Outcome" } }
    AuditActor: { name: actor, in: query, description: A whole username., schema: { type: string } }
    AuditTarget: { name: target, in: query, description: "The whole name of a person, key, group or app.", schema: { type: string } }
    AuditUser: { name: user_id, in: query, description: "A person's history: what they and their keys did, and what was done to them, their keys and their programs.", schema: { $ref: "#/components/schemas/ID" } }
    AuditFrom: { name: from, in: query, schema: { type: string, format: date-time } }
    AuditTo: { name: to, in: query, description: Exclusive., schema: { type: string, format: date-time } }
  requestBodies:
    ImportFile:
      required: true
      content:
        multipart/form-data:
          schema:
            type: object
            required: [file]
            properties:
              file: { type: string, format: binary }
              column: { type: array, items: { type: string }, description: "One part for each choice: `FIELD=HEADING`, or `FIELD=#3` for the third column. `ImportColumn` lists the fields." }
              encoding: { type: string, description: "Of a text file, such as `windows-1251` or `shift_jis`." }
              skip_bad_rows: { type: boolean, description: Import the other rows. The result's `problems` lists those left out. }
  responses:
    Error:
      description: A refusal or a failure.
      content: { application/json: { schema: { $ref: "#/components/schemas/Error" } } }
    OAuthError:
      description: A refusal or a failure, in OAuth's form.
      content: { application/json: { schema: { $ref: "#/components/schemas/OAuthProblem" } } }
  schemas:
    ID: { type: string, format: uuid, x-go-type: string }
    Role: { type: string, enum: [readonly, user, admin, superadmin] }
    Theme: { type: string, enum: [system, light, dark] }
    Transport: { type: string, enum: [bearer, cookie] }
    Outcome: { type: string, enum: [success, failure] }
    Mode: { type: string, enum: [enforce, observe] }
    Error:
      type: object
      required: [error, message]
      properties:
        error: { type: string, description: A stable code. }
        message: { type: string, description: A sentence for a person. }
        fields: { type: object, additionalProperties: { type: string }, description: What is wrong with each named input. }
        login_url: { type: string, description: Where to sign in; only on the gate's refusals. }
        challenge: { type: string, description: "With `second_factor_required`: good for 5 minutes." }
        methods: { type: array, items: { type: string }, description: "With `second_factor_required`: `totp`, `passkey` or both." }
    Status:
      type: object
      required: [status]
      properties:
        status: { type: string }
    SetupRequired:
      type: object
      required: [required]
      properties:
        required: { type: boolean }
    Options:
      type: object
      required: [name, theme, public_url, min_password_length, setup_code_required, dev_login, auth_enabled, upstream_mode, providers, key_login, hide_password_form, directory, email, passkeys, passkeys_unavailable]
      properties:
        providers: { type: array, items: { $ref: "#/components/schemas/ProviderLink" }, description: The enabled ones. }
        key_login: { type: boolean }
        hide_password_form: { type: boolean, description: True if the setting is on and some provider is enabled. }
        directory: { type: boolean, description: "True while a directory is set up, whose people reset their passwords there." }
        email: { type: boolean, description: Whether reset links and invitations can be mailed. }
        passkeys: { type: boolean, description: Passkeys and providers work only on the origin of `public_url`. }
        passkeys_unavailable: { type: string, description: "Why `passkeys` is false, or empty." }
        name: { type: string }
        theme: { $ref: "#/components/schemas/Theme" }
        public_url: { type: string, description: "`--public-url`, with no trailing slash. With `--upstream` it is only an origin." }
        public_url_unset: { type: boolean, description: "True without `--public-url`, when `public_url` is only a guess." }
        min_password_length: { type: integer }
        setup_code_required: { type: boolean }
        dev_login: { type: boolean }
        auth_enabled: { type: boolean, description: False while `--auth-enabled=false` lets everything through to the apps. }
        upstream_mode: { type: boolean, description: True when an app is served at `/` beside these pages. }
    SetupRequest:
      type: object
      required: [username, password]
      properties:
        username: { type: string, x-oapi-codegen-extra-tags: { validate: "required" } }
        password: { type: string, x-oapi-codegen-extra-tags: { validate: "required" } }
        email: { type: string }
        display_name: { type: string }
        code: { type: string }
        transport: { allOf: [{ $ref: "#/components/schemas/Transport" }], x-oapi-codegen-extra-tags: { validate: "omitnil,enum" } }
    LoginRequest:
      type: object
      required: [username, password]
      properties:
        username: { type: string, description: A username or an email., x-oapi-codegen-extra-tags: { validate: "required,max=1024" } }
        password: { type: string, x-oapi-codegen-extra-tags: { validate: "required,max=4096" } }
        transport: { allOf: [{ $ref: "#/components/schemas/Transport" }], x-oapi-codegen-extra-tags: { validate: "omitnil,enum" } }
        remember: { type: boolean, description: Only with the `cookie` transport. }
    DevLoginRequest:
      type: object
      properties:
        transport: { allOf: [{ $ref: "#/components/schemas/Transport" }], x-oapi-codegen-extra-tags: { validate: "omitnil,enum" } }
    LoginResult:
      type: object
      required: [expires_at, user]
      properties:
        token: { type: string, description: Absent with the `cookie` transport. }
        expires_at: { type: string, format: date-time }
        user: { $ref: "#/components/schemas/Me" }
    Me:
      type: object
      required: [id, username, email, email_confirmed, display_name, role, roles, groups, avatar_url, password_change_required, factor_enrolment_required, has_password, source, session]
      properties:
        source: { $ref: "#/components/schemas/Source" }
        group_sources: { $ref: "#/components/schemas/GroupSources" }
        factor_enrolment_required: { type: boolean, description: This session has to enrol an authenticator app or a passkey before anything else. }
        has_password: { type: boolean, description: True for the directory's password too. }
        expires_at: { type: string, format: date-time, description: When the account ends. Absent for never. }
        id: { $ref: "#/components/schemas/ID" }
        username: { type: string }
        email: { type: string, description: Empty if there is none. }
        email_confirmed: { type: boolean }
        display_name: { type: string, description: Empty if there is none. }
        role: { $ref: "#/components/schemas/Role" }
        roles: { type: array, items: { $ref: "#/components/schemas/Role" } }
        pending_role:
          description: Present while a promotion waits for a second factor. Until then `role` is the one from before it.
          allOf: [{ $ref: "#/components/schemas/Role" }]
        groups: { type: array, items: { type: string } }
        avatar_url: { type: string, nullable: true, description: A path from the host's root. }
        password_change_required: { type: boolean }
        session: { $ref: "#/components/schemas/CurrentSession" }
    CurrentSession:
      type: object
      required: [id, created_at, expires_at, extendable, limited, provider, skips_current_password, second_factor]
      properties:
        second_factor: { type: boolean, description: Whether it opens the apps that need a second factor. }
        skips_current_password: { type: boolean, description: Whether a new password can be set just now without the current one. }
        id: { $ref: "#/components/schemas/ID" }
        created_at: { type: string, format: date-time }
        expires_at: { type: string, format: date-time, nullable: true, description: When it ends if left alone; null for an API key with no expiry. }
        extendable: { type: boolean, description: Whether activity can still move `expires_at`. }
        limited: { type: boolean, description: "True for an API key, or a session opened with one." }
        provider: { type: string }
    UpdateMeRequest:
      type: object
      properties:
        display_name: { type: string }
        email: { type: string, description: Empty removes it. }
    ReauthenticateRequest:
      type: object
      properties:
        password: { type: string, x-oapi-codegen-extra-tags: { validate: "required_without=Passkey,omitnil,max=4096" } }
        code: { type: string, description: An authenticator's code or a recovery code., x-oapi-codegen-extra-tags: { validate: "omitnil,max=256" } }
        passkey: { $ref: "#/components/schemas/PasskeyAnswer" }
    StepUpRequest:
      type: object
      properties:
        code: { type: string, description: An authenticator's code or a recovery code., x-oapi-codegen-extra-tags: { validate: "required_without=Passkey,omitnil,max=256" } }
        passkey: { $ref: "#/components/schemas/PasskeyAnswer" }
    ChangePasswordRequest:
      type: object
      required: [new_password]
      properties:
        current_password: { type: string, description: "May be left out within 10 minutes of proof by a temporary password, a passkey or a provider.", x-oapi-codegen-extra-tags: { validate: "omitnil,max=4096" } }
        new_password: { type: string, x-oapi-codegen-extra-tags: { validate: "required" } }
        revoke_keys: { type: boolean, description: Also delete every API key. }
    RevokeKeysRequest:
      type: object
      properties:
        revoke_keys: { type: boolean, description: Also delete every API key. }
    TemporaryPassword:
      type: object
      required: [temporary_password]
      properties:
        temporary_password: { type: string }
        remaining: { type: array, description: "After a reset, what still works.", items: { $ref: "#/components/schemas/WayIn" } }
    WayIn:
      type: object
      required: [kind, description]
      properties:
        kind: { type: string, description: "Such as `passkey`, `linked_account`, `email`, `api_key` or `authenticator`." }
        description: { type: string }
    Session:
      type: object
      required: [id, ip_address, user_agent, provider, created_at, last_activity_at, expires_at, is_current]
      properties:
        id: { $ref: "#/components/schemas/ID" }
        ip_address: { type: string }
        user_agent: { type: string }
        provider: { type: string, description: "The way in, such as `password`." }
        created_at: { type: string, format: date-time }
        last_activity_at: { type: string, format: date-time }
        expires_at: { type: string, format: date-time }
        is_current: { type: boolean }
    SessionList:
      type: object
      required: [sessions]
      properties:
        sessions: { type: array, items: { $ref: "#/components/schemas/Session" } }
    Key:
      type: object
      required: [id, name, prefix, created_at, last_used_at, expires_at, disabled, read_only, manage, app_ids, second_factor, device]
      properties:
        device: { type: boolean, description: "True if a device got it by a code. Such a key ends when its owner's password is changed or reset." }
        second_factor: { type: boolean, description: "Whether it opens the apps that need a second factor: the session that made it had shown one, or a command made it." }
        id: { $ref: "#/components/schemas/ID" }
        name: { type: string }
        prefix: { type: string }
        created_at: { type: string, format: date-time }
        last_used_at: { type: string, format: date-time, nullable: true }
        expires_at: { type: string, format: date-time, nullable: true }
        disabled: { type: boolean }
        read_only: { type: boolean }
        manage: { type: boolean }
        app_ids: { type: array, items: { $ref: "#/components/schemas/ID" }, description: Empty means every app. }
    NewKey:
      allOf:
        - { $ref: "#/components/schemas/Key" }
        - type: object
          required: [key]
          properties:
            key: { type: string }
    KeyList:
      type: object
      required: [keys]
      properties:
        keys: { type: array, items: { $ref: "#/components/schemas/Key" } }
    CreateKeyRequest:
      type: object
      required: [name]
      properties:
        name: { type: string, x-oapi-codegen-extra-tags: { validate: "required" } }
        expires_at: { type: string, format: date-time, nullable: true }
        read_only: { type: boolean }
        manage: { type: boolean, description: "Lets the key manage apps and people, and read the audit log, within its owner's role." }
        app_ids: { type: array, items: { $ref: "#/components/schemas/ID" }, x-oapi-codegen-extra-tags: { validate: "omitnil,max=200" } }
    UpdateKeyRequest:
      type: object
      properties:
        name: { type: string }
        disabled: { type: boolean }
    User:
      type: object
      required: [id, username, email, email_confirmed, display_name, role, groups, active, locked, avatar_url, password_change_required, last_login_at, created_at, created_by, has_second_factor, service, source, disabled_by_sync, paused]
      properties:
        source: { $ref: "#/components/schemas/Source" }
        group_sources: { $ref: "#/components/schemas/GroupSources" }
        disabled_by_sync: { type: boolean, description: "True if the directory disabled them, and so may enable them again." }
        expires_at: { type: string, format: date-time, description: "When their sessions, keys and tokens stop or stopped. Absent for never." }
        expired: { type: boolean, description: True once that has come. }
        paused: { type: boolean, description: True while everything of theirs waits for a sign-in through their provider. }
        pauses_at: { type: string, format: date-time, description: "When that begins or began, if their provider has `recheck_days`." }
        service: { type: boolean, description: "True for a service account, which has keys and cannot sign in." }
        has_second_factor: { type: boolean }
        id: { $ref: "#/components/schemas/ID" }
        username: { type: string }
        email: { type: string }
        email_confirmed: { type: boolean }
        display_name: { type: string }
        role: { $ref: "#/components/schemas/Role" }
        groups: { type: array, items: { type: string } }
        active: { type: boolean }
        locked: { type: boolean }
        avatar_url: { type: string, nullable: true }
        password_change_required: { type: boolean }
        password_expires_at: { type: string, format: date-time, description: Present for a temporary password that lapses. }
        last_login_at: { type: string, format: date-time, nullable: true }
        created_at: { type: string, format: date-time }
        created_by: { type: string, description: "A username, or `(cli)`, `(setup)`, `(directory)` or a provider's name in brackets." }
    UserList:
      type: object
      required: [users, next_cursor]
      properties:
        users: { type: array, items: { $ref: "#/components/schemas/User" } }
        next_cursor: { type: string, nullable: true }
    CreateUserRequest:
      type: object
      required: [role]
      properties:
        username: { type: string, description: By default the email. It never changes. }
        email: { type: string }
        display_name: { type: string }
        role: { allOf: [{ $ref: "#/components/schemas/Role" }], x-oapi-codegen-extra-tags: { validate: "required,enum" } }
        groups: { type: array, items: { type: string }, description: By name; made on first use. }
        expires_at: { type: string, format: date-time, description: "When their sessions, keys and tokens stop." }
        service: { type: boolean, description: "Makes a service account, whose role is below `admin`. It never changes." }
    NewUser:
      type: object
      required: [user, temporary_password]
      properties:
        user: { $ref: "#/components/schemas/User" }
        temporary_password: { type: string }
    UpdateUserRequest:
      type: object
      properties:
        email: { type: string }
        display_name: { type: string }
        role: { allOf: [{ $ref: "#/components/schemas/Role" }], x-oapi-codegen-extra-tags: { validate: "omitnil,enum" } }
        active: { type: boolean }
        expires_at: { type: string, format: date-time, nullable: true, description: "`null` means never. One active superadmin always has none.", x-go-type: NullableTime, x-go-type-skip-optional-pointer: true, x-omitzero: true }
        groups: { type: array, items: { type: string }, description: "Those that the directory or a provider gives stay, whether or not they are listed." }
    ImportPerson:
      type: object
      required: [line, username, email, display_name, role, groups]
      properties:
        line: { type: integer }
        username: { type: string }
        email: { type: string }
        display_name: { type: string }
        role: { $ref: "#/components/schemas/Role" }
        groups: { type: array, items: { type: string } }
        disabled: { type: boolean, description: True if the file says that they may not sign in. }
    ImportColumn:
      type: object
      required: [number, heading, field, samples]
      properties:
        number: { type: integer, description: Counts from 1. }
        heading: { type: string }
        field: { type: string, description: "`username`, `email`, `name`, `first_name`, `last_name`, `role`, `groups`, `status`, `enabled`, `disabled`, `account_control` or `ignore`." }
        samples: { type: array, items: { type: string }, description: Up to three of its values. }
        undecided: { type: boolean, description: True if the report's `question` is about this column. }
    ImportEncoding:
      type: object
      required: [name, label, sample]
      properties:
        name: { type: string }
        label: { type: string }
        sample: { type: string, description: Words from the file as they read in this encoding. }
    ImportProblem:
      type: object
      required: [line, message]
      properties:
        line: { type: integer }
        message: { type: string }
    ImportReport:
      type: object
      description: Each list of people or problems holds its first 200 entries, and `problems` after an import its first 5,000; the counts are whole.
      required: [format, new_count, existing_count, problem_count, new, existing, problems, notes]
      properties:
        format: { type: string, description: "`csv`, `xlsx`, `htpasswd` or `authelia`." }
        question: { type: string, description: "`column` or `encoding`, if nobody can be read until that is sent. The one problem says why." }
        columns: { type: array, items: { $ref: "#/components/schemas/ImportColumn" }, description: What each column of a table was taken for. }
        encoding: { type: string, description: "The one that was chosen, or assumed for a file that is not Unicode." }
        encodings: { type: array, items: { $ref: "#/components/schemas/ImportEncoding" }, description: Those that fit such a file. }
        disabled_count: { type: integer, description: "How many of the new people are disabled, and get no temporary password." }
        disabled: { type: array, items: { type: string }, description: The usernames of the first 200 of those. }
        admin_count: { type: integer, description: How many of the new people are admins or superadmins. }
        new_count: { type: integer }
        existing_count: { type: integer }
        problem_count: { type: integer }
        new: { type: array, items: { $ref: "#/components/schemas/ImportPerson" } }
        existing: { type: array, items: { $ref: "#/components/schemas/ImportPerson" } }
        problems: { type: array, items: { $ref: "#/components/schemas/ImportProblem" } }
        notes: { type: array, items: { type: string } }
        passwords_csv: { type: string, description: "After an import, the new people's temporary passwords, if any. Never shown again." }
    ImportProgress:
      type: object
      required: [done, total]
      properties:
        done: { type: integer }
        total: { type: integer }
        result: { $ref: "#/components/schemas/ImportReport" }
        error: { $ref: "#/components/schemas/Error" }
    Group:
      type: object
      required: [id, name, member_count, source, created_at, created_by]
      properties:
        source: { $ref: "#/components/schemas/Source" }
        sources: { type: array, items: { $ref: "#/components/schemas/Source" }, description: "Whose groups of this name fill it: where it came from, and those that a superadmin mapped onto it." }
        id: { $ref: "#/components/schemas/ID" }
        name: { type: string }
        member_count: { type: integer }
        created_at: { type: string, format: date-time }
        created_by: { type: string }
    GroupList:
      type: object
      required: [groups]
      properties:
        groups: { type: array, items: { $ref: "#/components/schemas/Group" } }
    RenameRequest:
      type: object
      required: [name]
      properties:
        name: { type: string, x-oapi-codegen-extra-tags: { validate: "required" } }
    AuditEvent:
      type: object
      required: [id, time, action, outcome, actor_type, actor_id, actor_name, key_id, key_name, target_type, target_id, target_name, ip_address, detail]
      description: A text field that does not apply is empty.
      properties:
        id: { $ref: "#/components/schemas/ID" }
        time: { type: string, format: date-time }
        action: { type: string, description: "Such as `login`, `user.create` or `app.write`." }
        outcome: { $ref: "#/components/schemas/Outcome" }
        actor_type: { type: string, description: "`user`, `key`, `program`, `directory`, `cli`, `system` or `anonymous`. For a program, `key_id` and `key_name` are the program's." }
        actor_id: { type: string }
        actor_name: { type: string }
        key_id: { type: string }
        key_name: { type: string }
        target_type: { type: string }
        target_id: { type: string }
        target_name: { type: string }
        owner_id: { type: string, description: The person whose key or program it concerns. }
        ip_address: { type: string }
        detail: { type: string }
        count: { type: integer, format: int64, description: Above 1 where the row stands for repeats within an hour. `time` is then the first one's. }
    AuditList:
      type: object
      required: [events, next_cursor, actions]
      properties:
        events: { type: array, items: { $ref: "#/components/schemas/AuditEvent" } }
        next_cursor: { type: string, nullable: true }
        actions: { type: array, items: { type: string }, description: Every action that can be recorded. }
    Settings:
      type: object
      required: [name, theme, min_password_length, audit_retention_days, wizard_done, key_login, hide_password_form, second_factor_from]
      properties:
        hide_password_form: { type: boolean, description: Whether Login keeps the password form behind a link. Passwords still work. }
        key_login: { type: boolean, description: Whether Login accepts an API key. }
        program_redirect_hosts: { type: array, items: { type: string }, description: "Where programs that register themselves may have people sent: host names, `localhost`, or schemes such as `cursor:`. Empty allows any." }
        second_factor_from: { $ref: "#/components/schemas/FactorRequirement" }
        name: { type: string }
        theme: { $ref: "#/components/schemas/Theme" }
        min_password_length: { type: integer }
        audit_retention_days: { type: integer, description: 0 keeps events for ever. }
        wizard_done: { type: boolean }
    FactorRequirement: { type: string, enum: [nobody, readonly, user, admin, superadmin], description: The lowest role that must have a second factor. }
    UpdateSettingsRequest:
      type: object
      properties:
        hide_password_form: { type: boolean }
        program_redirect_hosts: { type: array, items: { type: string }, x-oapi-codegen-extra-tags: { validate: "omitnil,max=100" } }
        key_login: { type: boolean }
        second_factor_from: { allOf: [{ $ref: "#/components/schemas/FactorRequirement" }], x-oapi-codegen-extra-tags: { validate: "omitnil,enum" } }
        name: { type: string }
        theme: { allOf: [{ $ref: "#/components/schemas/Theme" }], x-oapi-codegen-extra-tags: { validate: "omitnil,enum" } }
        min_password_length: { type: integer, minimum: 8, maximum: 128, x-oapi-codegen-extra-tags: { validate: "omitnil,min=8,max=128" } }
        audit_retention_days: { type: integer, minimum: 0, maximum: 36500, x-oapi-codegen-extra-tags: { validate: "omitnil,min=0,max=36500" } }
        wizard_done: { type: boolean }
    Rule:
      type: object
      description: |
        A caller must satisfy every rule that matches. `/admin/*` covers `/admin`, and `GET` covers `HEAD` and what the app counts as reading.
        A rule that is sent without `networks` or `second_factor` keeps those of the stored rule with the same path and methods.
      required: [path]
      properties:
        path: { type: string }
        methods: { type: array, items: { type: string }, description: Empty means all. }
        min_role: { $ref: "#/components/schemas/Role" }
        groups: { type: array, items: { type: string } }
        networks: { type: array, items: { type: string }, description: CIDRs; empty means any. }
        second_factor: { type: boolean }
    Exemption:
      type: object
      description: Lets machines on these networks reach a path with no sign-in.
      required: [path, networks]
      properties:
        path: { type: string }
        methods: { type: array, items: { type: string }, description: "Empty means all, and WebSockets." }
        networks: { type: array, items: { type: string } }
    UpstreamHost: { type: string, enum: [public, upstream], description: Which `Host` the app gets. }
    Header:
      type: object
      required: [name]
      properties:
        name: { type: string }
        value: { type: string, description: "`{username}`, `{id}`, `{email}`, `{name}`, `{groups}` and `{role}` are filled in. A secret's is never returned; leave it out to keep it." }
        secret: { type: boolean }
        stored: { type: boolean, description: "Only in replies, for a secret: false if it has to be entered again." }
    UpstreamAuth:
      type: object
      description: The app's own Basic login. Send `{}` to remove it.
      properties:
        username: { type: string }
        password: { type: string, description: Never returned; leave it out to keep it. }
        stored: { type: boolean, description: "Only in replies: false if the password has to be entered again." }
    Route:
      type: object
      required: [path, upstream]
      properties:
        path: { type: string, description: A prefix such as `/api/*`. The longest wins. }
        upstream: { type: string }
        strip_prefix: { type: boolean }
    Preset:
      type: object
      required: [id, name, upstream, needs_upstream, upstream_host, read_methods, read_paths, headers, oauth_access, setup, config]
      properties:
        id: { type: string }
        name: { type: string }
        upstream: { type: string, description: Where such an app usually listens. }
        needs_upstream: { type: boolean, description: True if it works only through the built-in proxy. }
        upstream_host: { $ref: "#/components/schemas/UpstreamHost" }
        read_methods: { type: array, items: { type: string } }
        read_paths: { type: array, items: { type: string } }
        headers: { type: array, items: { $ref: "#/components/schemas/Header" } }
        oauth_access: { type: boolean }
        setup: { type: string, description: What to do in the app itself. }
        config: { type: string, description: "Text for the app's configuration, or empty. `{url}` stands for the app's address." }
    PresetList:
      type: object
      required: [presets]
      properties:
        presets: { type: array, items: { $ref: "#/components/schemas/Preset" } }
    NetworkReview:
      type: object
      required: [address, known, inside, warnings]
      properties:
        address: { type: string, description: The nearest address that is not a trusted proxy's. }
        known: { type: boolean, description: "False if that may be a proxy's, so that the caller is in no network." }
        inside: { type: boolean }
        warnings: { type: array, items: { type: string } }
    App:
      type: object
      required: [id, name, url, upstream, mode, min_role, groups, public_paths, rules, pass_preflight, audit_writes, from_flags, flag_public_paths, created_at, created_by,
        preset, read_methods, read_paths, networks, exemptions, second_factor, upstream_host, upstream_fingerprint, upstream_ca, headers, routes, signed_identity, oauth_access, flag_oauth_access]
      properties:
        id: { $ref: "#/components/schemas/ID" }
        name: { type: string }
        url: { type: string, description: The origin where people reach it. Empty for an OpenID client that has no site. }
        upstream: { type: string, description: "Where the built-in proxy finds it: an http, https or h2c origin, or `unix:///path`. Empty behind forward-auth." }
        mode: { $ref: "#/components/schemas/Mode" }
        min_role: { $ref: "#/components/schemas/Role" }
        groups: { type: array, items: { type: string }, description: A caller must be in one of these; empty admits everyone. }
        public_paths: { type: array, items: { type: string }, description: "`/health` exactly, `/static/*` by prefix." }
        rules: { type: array, items: { $ref: "#/components/schemas/Rule" } }
        pass_preflight: { type: boolean }
        audit_writes: { type: boolean }
        preset: { type: string, description: "The id of its preset, or empty." }
        read_methods: { type: array, items: { type: string }, description: Further methods that only read. }
        read_paths: { type: array, items: { type: string }, description: "Paths where a POST only reads: exact, `/prefix/*`, `*/ending`, or with a `*` for each of some segments." }
        networks: { type: array, items: { type: string }, description: CIDRs that a caller must come from; empty means any. }
        exemptions: { type: array, items: { $ref: "#/components/schemas/Exemption" } }
        second_factor: { type: boolean }
        upstream_host: { $ref: "#/components/schemas/UpstreamHost" }
        upstream_fingerprint: { type: string, description: "The SHA-256, in hex, of a certificate to trust whatever its name." }
        upstream_ca: { type: string, description: "An authority to trust, in PEM." }
        upstream_auth: { $ref: "#/components/schemas/UpstreamAuth" }
        headers: { type: array, items: { $ref: "#/components/schemas/Header" } }
        routes: { type: array, items: { $ref: "#/components/schemas/Route" } }
        oidc: { $ref: "#/components/schemas/OpenIDClient" }
        signed_identity: { type: boolean, description: Whether the app also gets `Remote-Token`. }
        oauth_access: { type: boolean, description: Whether programs such as MCP clients may ask a person for a token for this app. }
        flag_oauth_access: { type: boolean, description: "True while `--oauth-access` holds `oauth_access` on and `upstream_host` at `upstream`." }
        from_flags: { type: boolean, description: "The `--upstream` app: flags set its `url` and `upstream`, and it cannot be deleted." }
        flag_public_paths: { type: array, items: { type: string }, description: Public paths added by `--public-path`. }
        created_at: { type: string, format: date-time }
        created_by: { type: string }
    AppList:
      type: object
      required: [apps]
      properties:
        apps: { type: array, items: { $ref: "#/components/schemas/App" } }
    AppLink:
      type: object
      required: [id, name, url]
      properties:
        id: { $ref: "#/components/schemas/ID" }
        name: { type: string }
        url: { type: string, description: "`/` for the `--upstream` app." }
    AppLinkList:
      type: object
      required: [apps]
      properties:
        apps: { type: array, items: { $ref: "#/components/schemas/AppLink" } }
    CreateAppRequest:
      type: object
      required: [name]
      properties:
        name: { type: string, x-oapi-codegen-extra-tags: { validate: "required" } }
        url: { type: string, description: Required without `oidc`., x-go-type-skip-optional-pointer: true, x-oapi-codegen-extra-tags: { validate: "required_without=Oidc" } }
        upstream: { type: string }
        mode: { allOf: [{ $ref: "#/components/schemas/Mode" }], x-oapi-codegen-extra-tags: { validate: "omitnil,enum" } }
        min_role: { allOf: [{ $ref: "#/components/schemas/Role" }], x-oapi-codegen-extra-tags: { validate: "omitnil,enum" } }
        groups: { type: array, items: { type: string } }
        public_paths: { type: array, items: { type: string }, x-oapi-codegen-extra-tags: { validate: "omitnil,max=200" } }
        rules: { type: array, items: { $ref: "#/components/schemas/Rule" }, x-oapi-codegen-extra-tags: { validate: "omitnil,max=200" } }
        pass_preflight: { type: boolean }
        audit_writes: { type: boolean }
        preset: { type: string, description: "A new preset adds its fields to the app's, except those that are sent with it, and takes away the last one's ways of reading." }
        read_methods: { type: array, items: { type: string }, x-oapi-codegen-extra-tags: { validate: "omitnil,max=50" } }
        read_paths: { type: array, items: { type: string }, x-oapi-codegen-extra-tags: { validate: "omitnil,max=200" } }
        networks: { type: array, items: { type: string } }
        exemptions: { type: array, items: { $ref: "#/components/schemas/Exemption" }, x-oapi-codegen-extra-tags: { validate: "omitnil,max=200" } }
        second_factor: { type: boolean }
        upstream_host: { allOf: [{ $ref: "#/components/schemas/UpstreamHost" }], x-oapi-codegen-extra-tags: { validate: "omitnil,enum" } }
        upstream_fingerprint: { type: string }
        upstream_ca: { type: string, x-oapi-codegen-extra-tags: { validate: "omitnil,max=65536" } }
        upstream_auth: { $ref: "#/components/schemas/UpstreamAuth" }
        headers: { type: array, items: { $ref: "#/components/schemas/Header" }, x-oapi-codegen-extra-tags: { validate: "omitnil,max=50" } }
        routes: { type: array, items: { $ref: "#/components/schemas/Route" }, x-oapi-codegen-extra-tags: { validate: "omitnil,max=50" } }
        oidc: { $ref: "#/components/schemas/OpenIDClientRequest" }
        signed_identity: { type: boolean }
        oauth_access: { type: boolean }
    UpdateAppRequest:
      type: object
      properties:
        name: { type: string }
        url: { type: string }
        upstream: { type: string }
        mode: { allOf: [{ $ref: "#/components/schemas/Mode" }], x-oapi-codegen-extra-tags: { validate: "omitnil,enum" } }
        min_role: { allOf: [{ $ref: "#/components/schemas/Role" }], x-oapi-codegen-extra-tags: { validate: "omitnil,enum" } }
        groups: { type: array, items: { type: string } }
        public_paths: { type: array, items: { type: string }, x-oapi-codegen-extra-tags: { validate: "omitnil,max=200" } }
        rules: { type: array, items: { $ref: "#/components/schemas/Rule" }, x-oapi-codegen-extra-tags: { validate: "omitnil,max=200" } }
        pass_preflight: { type: boolean }
        audit_writes: { type: boolean }
        preset: { type: string, description: "A new preset adds its fields to the app's, except those that are sent with it, and takes away the last one's ways of reading." }
        read_methods: { type: array, items: { type: string }, x-oapi-codegen-extra-tags: { validate: "omitnil,max=50" } }
        read_paths: { type: array, items: { type: string }, x-oapi-codegen-extra-tags: { validate: "omitnil,max=200" } }
        networks: { type: array, items: { type: string } }
        exemptions: { type: array, items: { $ref: "#/components/schemas/Exemption" }, x-oapi-codegen-extra-tags: { validate: "omitnil,max=200" } }
        second_factor: { type: boolean }
        upstream_host: { allOf: [{ $ref: "#/components/schemas/UpstreamHost" }], x-oapi-codegen-extra-tags: { validate: "omitnil,enum" } }
        upstream_fingerprint: { type: string }
        upstream_ca: { type: string, x-oapi-codegen-extra-tags: { validate: "omitnil,max=65536" } }
        upstream_auth: { $ref: "#/components/schemas/UpstreamAuth" }
        headers: { type: array, items: { $ref: "#/components/schemas/Header" }, x-oapi-codegen-extra-tags: { validate: "omitnil,max=50" } }
        routes: { type: array, items: { $ref: "#/components/schemas/Route" }, x-oapi-codegen-extra-tags: { validate: "omitnil,max=50" } }
        oidc: { $ref: "#/components/schemas/OpenIDClientRequest" }
        signed_identity: { type: boolean }
        oauth_access: { type: boolean }
    TestAppRequest:
      type: object
      required: [method, path]
      properties:
        user_id: { type: string, description: "A person to decide for, in place of `role` and `groups`." }
        username: { type: string, description: "The same, by name." }
        role: { allOf: [{ $ref: "#/components/schemas/Role" }], description: Absent means nobody is signed in., x-oapi-codegen-extra-tags: { validate: "omitnil,enum" } }
        groups: { type: array, items: { type: string } }
        address: { type: string, description: The caller's IP address. Absent means that it is unknown. }
        second_factor: { type: boolean, description: "Whether the caller has shown one. For a person, absent means that they show one if they have one." }
        method: { type: string, x-oapi-codegen-extra-tags: { validate: "required,max=32" } }
        path: { type: string, x-oapi-codegen-extra-tags: { validate: "required,max=8192,startswith=/" } }
    Verdict:
      type: object
      required: [allowed, reason, message]
      properties:
        allowed: { type: boolean }
        reason: { type: string, description: "`public`, `exempt`, `admitted`, `sign_in`, `role`, `group`, `network`, `second_factor`, `read_only`, `other_app` or `damaged`. For a person also `disabled`, `expired`, `paused` or `pending_role`." }
        message: { type: string }
        cure: { $ref: "#/components/schemas/Cure" }
        rule: { type: integer, description: The index in `rules` of the rule that refused. }
    Connection:
      type: object
      required: [upstream_checked, upstream_ok, upstream_message, proxy, proxy_seen_at]
      properties:
        upstream_checked: { type: boolean, description: False when the app has no upstream. }
        upstream_ok: { type: boolean }
        upstream_message: { type: string }
        proxy: { type: string, description: "The proxy that last asked about this app, or empty. For an app with `oidc`, it can also be `built-in`." }
        proxy_seen_at: { type: string, format: date-time, nullable: true }
        upstream_problem:
          type: string
          description: |
            Present if a change to the app can cure it: `host_refused`, `self_signed`, `unknown_authority`, `name_mismatch`,
            `certificate_expired`, `certificate_changed` or `secrets_lost`.
        upstream_fingerprint: { type: string, description: The SHA-256 of the certificate that was refused. }
        routes: { type: array, items: { $ref: "#/components/schemas/RouteConnection" } }
    RouteConnection:
      type: object
      required: [path, ok, message]
      properties:
        path: { type: string }
        ok: { type: boolean }
        message: { type: string }
        problem: { type: string, description: As `upstream_problem`. }
        fingerprint: { type: string }
    Observation:
      type: object
      required: [method, path, caller, reason, count, last_seen_at]
      properties:
        method: { type: string }
        path: { type: string }
        caller: { type: string, description: "A username, or empty for nobody." }
        reason: { type: string, description: As in a verdict. }
        message: { type: string, description: The reason in words. }
        cure: { $ref: "#/components/schemas/Cure" }
        cured: { type: boolean, description: True if the same request would pass now. }
        user_id: { type: string, description: "The caller's, while they exist." }
        ip_address: { type: string, description: Where the last one came from. }
        address_known: { type: boolean, description: "True if an exemption for it would apply: it is the client's own address, and no other site's page sent the request." }
        user_agent: { type: string, description: What the last one called itself. }
        count: { type: integer }
        last_seen_at: { type: string, format: date-time }
    ObservationList:
      type: object
      required: [observations]
      properties:
        observations: { type: array, items: { $ref: "#/components/schemas/Observation" } }
    SecondFactorRequest:
      type: object
      required: [challenge, code]
      properties:
        challenge: { type: string, x-oapi-codegen-extra-tags: { validate: "required,max=256" } }
        code: { type: string, x-oapi-codegen-extra-tags: { validate: "required,max=256" } }
    KeyLoginRequest:
      type: object
      required: [key]
      properties:
        key: { type: string, x-oapi-codegen-extra-tags: { validate: "required,max=256" } }
        transport: { allOf: [{ $ref: "#/components/schemas/Transport" }], x-oapi-codegen-extra-tags: { validate: "omitnil,enum" } }
    CodeRequest:
      type: object
      required: [code]
      properties:
        code: { type: string, x-oapi-codegen-extra-tags: { validate: "required,max=256" } }
    TokenRequest:
      type: object
      required: [token]
      properties:
        token: { type: string, x-oapi-codegen-extra-tags: { validate: "required,max=256" } }
    TOTPEnrolment:
      type: object
      required: [secret, uri, qr_code]
      properties:
        secret: { type: string, description: Base32. }
        uri: { type: string }
        qr_code: { type: string, description: The URI as a PNG data URL. }
    RecoveryCodes:
      type: object
      required: [recovery_codes]
      properties:
        recovery_codes: { type: array, items: { type: string } }
    PasskeyChallenge:
      type: object
      required: [challenge, options]
      properties:
        challenge: { type: string, description: To send back with the answer. }
        options: { type: object, additionalProperties: true, description: WebAuthn's creation or request options in their JSON form. }
    PasskeyAnswer:
      type: object
      required: [challenge, response]
      properties:
        challenge: { type: string, x-oapi-codegen-extra-tags: { validate: "required,max=256" } }
        response: { type: object, additionalProperties: true, description: The browser's credential in its JSON form., x-oapi-codegen-extra-tags: { validate: "required" } }
    PasskeyLoginRequest:
      type: object
      required: [passkey]
      properties:
        passkey: { $ref: "#/components/schemas/PasskeyAnswer" }
        transport: { allOf: [{ $ref: "#/components/schemas/Transport" }], x-oapi-codegen-extra-tags: { validate: "omitnil,enum" } }
        remember: { type: boolean }
    AddPasskeyRequest:
      type: object
      required: [name, passkey]
      properties:
        name: { type: string, x-oapi-codegen-extra-tags: { validate: "required" } }
        passkey: { $ref: "#/components/schemas/PasskeyAnswer" }
    Passkey:
      type: object
      required: [id, name, created_at, last_used_at]
      properties:
        id: { $ref: "#/components/schemas/ID" }
        name: { type: string }
        created_at: { type: string, format: date-time }
        last_used_at: { type: string, format: date-time, nullable: true }
    Identity:
      type: object
      required: [id, provider, provider_label, account, enabled, required, created_at]
      properties:
        required: { type: boolean, description: "True if it cannot be unlinked, as the person has to sign in through it from time to time." }
        id: { $ref: "#/components/schemas/ID" }
        provider: { type: string }
        provider_label: { type: string }
        account: { type: string, description: What the provider called the person when they linked it. }
        enabled: { type: boolean, description: Whether the provider is. }
        created_at: { type: string, format: date-time }
    Methods:
      type: object
      required: [has_password, totp, recovery_codes_left, passkeys, identities, factor_required]
      properties:
        apps_need_factor: { type: boolean, description: Whether any app or rule needs a second factor. }
        has_password: { type: boolean }
        totp: { type: boolean }
        recovery_codes_left: { type: integer }
        passkeys: { type: array, items: { $ref: "#/components/schemas/Passkey" } }
        identities: { type: array, items: { $ref: "#/components/schemas/Identity" } }
        factor_required: { type: boolean, description: Whether the caller's role must have a second factor. }
        reauthentication_needs_factor: { type: boolean, description: "Whether this session reauthenticates only by passkey, or with a code." }
    OAuthRequest:
      type: object
      required: [provider]
      properties:
        provider: { type: string, x-oapi-codegen-extra-tags: { validate: "required,max=256" } }
        next: { type: string, description: "Where to end up, fragment included. At most 16 KiB." }
        remember: { type: boolean }
        code: { type: string, description: "An authenticator's code or a recovery code. Read only when reauthenticating.", x-oapi-codegen-extra-tags: { validate: "omitnil,max=256" } }
    OAuthStart:
      type: object
      required: [auth_url]
      properties:
        auth_url: { type: string }
    ResetLinkRequest:
      type: object
      required: [username]
      properties:
        username: { type: string, description: A username or an email., x-oapi-codegen-extra-tags: { validate: "required,max=1024" } }
        next: { type: string, description: "Where to end up, fragment included. At most 16 KiB." }
    ConfirmResetRequest:
      type: object
      required: [token, new_password]
      properties:
        token: { type: string, x-oapi-codegen-extra-tags: { validate: "required,max=256" } }
        new_password: { type: string, x-oapi-codegen-extra-tags: { validate: "required" } }
        transport: { allOf: [{ $ref: "#/components/schemas/Transport" }], x-oapi-codegen-extra-tags: { validate: "omitnil,enum" } }
    EmailSecurity: { type: string, enum: [starttls, tls, none] }
    EmailSettings:
      type: object
      required: [configured, host, port, security, username, has_password, from]
      properties:
        configured: { type: boolean }
        host: { type: string }
        port: { type: integer }
        security: { $ref: "#/components/schemas/EmailSecurity" }
        username: { type: string }
        has_password: { type: boolean }
        from: { type: string }
    UpdateEmailSettingsRequest:
      type: object
      properties:
        host: { type: string }
        port: { type: integer }
        security: { allOf: [{ $ref: "#/components/schemas/EmailSecurity" }], x-oapi-codegen-extra-tags: { validate: "omitnil,enum" } }
        username: { type: string, x-oapi-codegen-extra-tags: { validate: "omitnil,max=256" } }
        password: { type: string, x-oapi-codegen-extra-tags: { validate: "omitnil,max=4096" } }
        from: { type: string }
    TestEmailRequest:
      type: object
      required: [to]
      properties:
        to: { type: string, x-oapi-codegen-extra-tags: { validate: "required,max=256" } }
    ProviderKind: { type: string, enum: [github, google, microsoft, oidc] }
    ProviderLink:
      type: object
      required: [name, label, kind]
      properties:
        name: { type: string }
        label: { type: string }
        kind: { $ref: "#/components/schemas/ProviderKind" }
    Provider:
      type: object
      required: [id, name, kind, label, client_id, has_secret, base_url, enabled, allowed_domains, allowed_orgs, role, groups, linked_count,
        tenant, allow_guests, trust_email, groups_claim, recheck_days]
      properties:
        tenant: { type: string, description: "For `microsoft`: the tenant's id, a GUID, from which `base_url` follows." }
        allow_guests: { type: boolean, description: "For `microsoft`: whether the tenant's guests get an account, as its members do." }
        trust_email: { type: boolean, description: "For `oidc`: take every email for verified. Safe only where people cannot edit their address." }
        groups_claim: { type: string, description: "The claim whose groups people are kept in, at each sign-in; dots lead into an object. For GitHub it is `teams`. Empty for none." }
        recheck_days: { type: integer, description: "Pause an account that came from it after this long without a sign-in through it, up to 365. 0 is off." }
        id: { $ref: "#/components/schemas/ID" }
        name: { type: string }
        kind: { $ref: "#/components/schemas/ProviderKind" }
        client_id: { type: string }
        has_secret: { type: boolean, description: False after `stagedoor secret reset`. }
        role: { $ref: "#/components/schemas/Role" }
        linked_count: { type: integer }
        label: { type: string, description: What the button on Login says. }
        base_url: { type: string, description: "The OpenID issuer, or GitHub Enterprise's address. Empty for github.com and Google." }
        enabled: { type: boolean }
        allowed_domains: { type: array, items: { type: string }, description: Strangers with a verified email at one of these get an account. }
        allowed_orgs: { type: array, items: { type: string }, description: So do members of these GitHub organisations. }
        groups: { type: array, items: { type: string }, description: The groups that such strangers join. }
    ProviderList:
      type: object
      required: [providers, callback_url]
      properties:
        providers: { type: array, items: { $ref: "#/components/schemas/Provider" } }
        callback_url: { type: string, description: To register with each provider. }
    CreateProviderRequest:
      type: object
      required: [kind, client_id, client_secret]
      properties:
        tenant: { type: string, description: "For `microsoft`: the tenant's id, a GUID, from which `base_url` follows." }
        allow_guests: { type: boolean, description: "For `microsoft`: whether the tenant's guests get an account, as its members do." }
        trust_email: { type: boolean, description: "For `oidc`: take every email for verified. Safe only where people cannot edit their address." }
        groups_claim: { type: string, description: "The claim whose groups people are kept in, at each sign-in; dots lead into an object. For GitHub it is `teams`. Empty for none." }
        recheck_days: { type: integer, description: "Pause an account that came from it after this long without a sign-in through it, up to 365. 0 is off." }
        kind: { allOf: [{ $ref: "#/components/schemas/ProviderKind" }], x-oapi-codegen-extra-tags: { validate: "required,enum" } }
        name: { type: string, description: "Lower-case letters, digits and dashes; by default the kind. Sessions record `oauth_<name>`." }
        client_id: { type: string, x-oapi-codegen-extra-tags: { validate: "required,max=512" } }
        client_secret: { type: string, x-oapi-codegen-extra-tags: { validate: "required,max=4096" } }
        role: { allOf: [{ $ref: "#/components/schemas/Role" }], description: "The role that such strangers get; by default `user`, and never `superadmin`.", x-oapi-codegen-extra-tags: { validate: "omitnil,enum" } }
        label: { type: string, description: What the button on Login says. }
        base_url: { type: string, description: "The OpenID issuer, or GitHub Enterprise's address. Empty for github.com and Google." }
        enabled: { type: boolean }
        allowed_domains: { type: array, items: { type: string }, description: Strangers with a verified email at one of these get an account. }
        allowed_orgs: { type: array, items: { type: string }, description: So do members of these GitHub organisations. }
        groups: { type: array, items: { type: string }, description: The groups that such strangers join. }
    UpdateProviderRequest:
      type: object
      properties:
        tenant: { type: string, description: "For `microsoft`: the tenant's id, a GUID, from which `base_url` follows." }
        allow_guests: { type: boolean, description: "For `microsoft`: whether the tenant's guests get an account, as its members do." }
        trust_email: { type: boolean, description: "For `oidc`: take every email for verified. Safe only where people cannot edit their address." }
        groups_claim: { type: string, description: "The claim whose groups people are kept in, at each sign-in; dots lead into an object. For GitHub it is `teams`. Empty for none." }
        recheck_days: { type: integer, description: "Pause an account that came from it after this long without a sign-in through it, up to 365. 0 is off." }
        client_id: { type: string, x-oapi-codegen-extra-tags: { validate: "omitnil,min=1,max=512" } }
        client_secret: { type: string, x-oapi-codegen-extra-tags: { validate: "omitnil,min=1,max=4096" } }
        role: { allOf: [{ $ref: "#/components/schemas/Role" }], description: "The role that such strangers get; by default `user`, and never `superadmin`.", x-oapi-codegen-extra-tags: { validate: "omitnil,enum" } }
        label: { type: string, description: What the button on Login says. }
        base_url: { type: string, description: "The OpenID issuer, or GitHub Enterprise's address. Empty for github.com and Google." }
        enabled: { type: boolean }
        allowed_domains: { type: array, items: { type: string }, description: Strangers with a verified email at one of these get an account. }
        allowed_orgs: { type: array, items: { type: string }, description: So do members of these GitHub organisations. }
        groups: { type: array, items: { type: string }, description: The groups that such strangers join. }
    OpenIDClient:
      type: object
      description: Present if the app signs people in by OpenID Connect. The app's `id` is its `client_id`.
      required: [redirect_uris, post_logout_redirect_uris, backchannel_logout_uri, public, device, preset, has_secret]
      properties:
        redirect_uris: { type: array, items: { type: string } }
        post_logout_redirect_uris: { type: array, items: { type: string } }
        backchannel_logout_uri: { type: string }
        public: { type: boolean, description: "A public client has no secret, and must use PKCE." }
        device: { type: boolean, description: "Whether it may use the device grant, with which it needs no redirect URI." }
        preset: { type: string }
        has_secret: { type: boolean }
    OpenIDClientRequest:
      type: object
      description: Fields that are left out stay as they are. An app that is created with this has the `min_role` `user` by default.
      properties:
        redirect_uris: { type: array, items: { type: string } }
        post_logout_redirect_uris: { type: array, items: { type: string } }
        backchannel_logout_uri: { type: string }
        public: { type: boolean }
        device: { type: boolean }
        preset: { type: string, description: "A new preset fills in the fields that are not sent with it." }
    ClientPreset:
      type: object
      description: In every field, `{url}` stands for the app's address.
      required: [id, name, redirect_uris, post_logout_redirect_uris, backchannel_logout_uri, public, run, setup, config]
      properties:
        id: { type: string }
        name: { type: string }
        redirect_uris: { type: array, items: { type: string } }
        post_logout_redirect_uris: { type: array, items: { type: string } }
        backchannel_logout_uri: { type: string }
        public: { type: boolean }
        run: { type: boolean, description: "True if it was run with the real app, and false if it was only checked against the app's docs." }
        setup: { type: string, description: "Notes, one on each line, with code between backticks." }
        config: { type: string, description: "Text for the app, in which `{issuer}`, `{client_id}` and `{client_secret}` are to be filled in." }
    ClientPresetList:
      type: object
      required: [presets]
      properties:
        presets: { type: array, items: { $ref: "#/components/schemas/ClientPreset" } }
    ClientSecret:
      type: object
      required: [client_secret]
      properties:
        client_secret: { type: string }
    ClientName:
      type: object
      required: [name]
      properties:
        name: { type: string }
    ClientStatus:
      type: object
      required: [client_id, issuer, discovery_url, authorization_endpoint, token_endpoint, userinfo_endpoint, jwks_uri, end_session_endpoint, revocation_endpoint, introspection_endpoint, without_email, more_without_email, pending_logouts, failures]
      properties:
        client_id: { type: string }
        issuer: { type: string }
        discovery_url: { type: string }
        authorization_endpoint: { type: string }
        token_endpoint: { type: string }
        userinfo_endpoint: { type: string }
        jwks_uri: { type: string }
        end_session_endpoint: { type: string }
        revocation_endpoint: { type: string }
        introspection_endpoint: { type: string }
        without_email: { type: array, items: { type: string }, description: The usernames of up to 20 admitted people who have no confirmed email. }
        more_without_email: { type: boolean }
        pending_logouts: { type: integer, description: "How many people have a back-channel logout that the app has not accepted yet." }
        failures: { type: array, items: { $ref: "#/components/schemas/ClientFailure" }, description: "Those of the last 7 days, newest first." }
    ClientFailure:
      type: object
      required: [kind, message, uri, can_add, count, last_seen_at]
      properties:
        kind: { type: string, description: "`secret`, `redirect_uri`, `post_logout_redirect_uri`, `request` or `backchannel_logout`." }
        message: { type: string }
        uri: { type: string, description: "The URI that did not match, or empty." }
        can_add: { type: boolean, description: "True if that URI is valid, on the app's own host and still not registered." }
        count: { type: integer }
        last_seen_at: { type: string, format: date-time }
    Claims:
      type: object
      required: [sub]
      properties:
        sub: { type: string }
        preferred_username: { type: string }
        name: { type: string }
        given_name: { type: string }
        family_name: { type: string }
        role: { type: string }
        groups: { type: array, items: { type: string } }
        email: { type: string }
        email_verified: { type: boolean }
    ClaimsPreview:
      type: object
      required: [admitted, message, claims]
      properties:
        admitted: { type: boolean }
        message: { type: string }
        claims: { $ref: "#/components/schemas/Claims" }
    SignIn:
      type: object
      required: [app_id, name, url, signed_in_at, offline, backchannel_logout]
      properties:
        app_id: { $ref: "#/components/schemas/ID" }
        name: { type: string }
        url: { type: string }
        signed_in_at: { type: string, format: date-time, description: The latest time. }
        offline: { type: boolean, description: "True if it holds a token that outlasts signing out." }
        backchannel_logout: { type: boolean, description: "False if the app cannot be told to end its own session." }
    SignInList:
      type: object
      required: [sign_ins]
      properties:
        sign_ins: { type: array, items: { $ref: "#/components/schemas/SignIn" } }
    OAuthProblem:
      type: object
      required: [error, error_description]
      properties:
        error: { type: string }
        error_description: { type: string }
    ProviderMetadata:
      type: object
      required: [issuer, authorization_endpoint, token_endpoint, userinfo_endpoint, jwks_uri, revocation_endpoint, introspection_endpoint, end_session_endpoint, device_authorization_endpoint,
        scopes_supported, claims_supported, response_types_supported, response_modes_supported, grant_types_supported, subject_types_supported, id_token_signing_alg_values_supported,
        code_challenge_methods_supported, token_endpoint_auth_methods_supported, revocation_endpoint_auth_methods_supported, introspection_endpoint_auth_methods_supported,
        authorization_response_iss_parameter_supported, backchannel_logout_supported, backchannel_logout_session_supported, claims_parameter_supported, request_parameter_supported, request_uri_parameter_supported]
      properties:
        issuer: { type: string }
        authorization_endpoint: { type: string }
        token_endpoint: { type: string }
        userinfo_endpoint: { type: string }
        jwks_uri: { type: string }
        revocation_endpoint: { type: string }
        introspection_endpoint: { type: string }
        end_session_endpoint: { type: string }
        device_authorization_endpoint: { type: string }
        registration_endpoint: { type: string, description: "Present, as is the next, while some app has `oauth_access`." }
        client_id_metadata_document_supported: { type: boolean }
        scopes_supported: { type: array, items: { type: string } }
        claims_supported: { type: array, items: { type: string } }
        response_types_supported: { type: array, items: { type: string } }
        response_modes_supported: { type: array, items: { type: string } }
        grant_types_supported: { type: array, items: { type: string } }
        subject_types_supported: { type: array, items: { type: string } }
        id_token_signing_alg_values_supported: { type: array, items: { type: string } }
        code_challenge_methods_supported: { type: array, items: { type: string } }
        token_endpoint_auth_methods_supported: { type: array, items: { type: string } }
        revocation_endpoint_auth_methods_supported: { type: array, items: { type: string } }
        introspection_endpoint_auth_methods_supported: { type: array, items: { type: string } }
        authorization_response_iss_parameter_supported: { type: boolean }
        backchannel_logout_supported: { type: boolean }
        backchannel_logout_session_supported: { type: boolean }
        claims_parameter_supported: { type: boolean }
        request_parameter_supported: { type: boolean }
        request_uri_parameter_supported: { type: boolean }
    SigningKeys:
      type: object
      required: [keys]
      properties:
        keys: { type: array, items: { type: object, additionalProperties: true }, description: JSON Web Keys. }
    AuthorizationRequest:
      type: object
      required: [client_id, redirect_uri, response_type]
      properties:
        client_id: { type: string }
        redirect_uri: { type: string }
        response_type: { type: string }
        scope: { type: string }
        state: { type: string }
        nonce: { type: string }
        code_challenge: { type: string }
        code_challenge_method: { type: string }
        prompt: { type: string }
        max_age: { type: string }
        resource: { type: string, description: An address of the app that the token is for. A program has to send it. }
        id_token_hint: { type: string }
    LogoutRequest:
      type: object
      properties:
        id_token_hint: { type: string }
        client_id: { type: string }
        post_logout_redirect_uri: { type: string }
        state: { type: string }
    OAuthTokenRequest:
      type: object
      required: [grant_type]
      properties:
        grant_type: { type: string, description: "`authorization_code`, `refresh_token` or `urn:ietf:params:oauth:grant-type:device_code`." }
        device_code: { type: string }
        resource: { type: string, description: "If sent, it must name the app that was authorized." }
        code: { type: string }
        redirect_uri: { type: string }
        code_verifier: { type: string }
        refresh_token: { type: string }
        scope: { type: string }
        client_id: { type: string }
        client_secret: { type: string }
    OAuthTokens:
      type: object
      required: [access_token, token_type, expires_in]
      properties:
        access_token: { type: string }
        token_type: { type: string }
        expires_in: { type: integer, format: int64 }
        refresh_token: { type: string, description: "Absent with a device's key.", x-go-type-skip-optional-pointer: true }
        scope: { type: string, description: Absent if it is empty., x-go-type-skip-optional-pointer: true }
        id_token: { type: string, description: "Only with the scope `openid`." }
    PresentedToken:
      type: object
      required: [token]
      properties:
        token: { type: string }
        client_id: { type: string }
        client_secret: { type: string }
    Introspection:
      type: object
      required: [active]
      properties:
        active: { type: boolean }
        iss: { type: string }
        client_id: { type: string }
        sub: { type: string }
        username: { type: string }
        scope: { type: string }
        token_type: { type: string }
        iat: { type: integer, format: int64 }
        exp: { type: integer, format: int64 }
    ResourceMetadata:
      type: object
      required: [resource, authorization_servers, bearer_methods_supported]
      properties:
        resource: { type: string }
        authorization_servers: { type: array, items: { type: string } }
        bearer_methods_supported: { type: array, items: { type: string } }
    RegistrationRequest:
      type: object
      description: Other fields are ignored.
      required: [redirect_uris]
      properties:
        redirect_uris: { type: array, items: { type: string } }
        client_name: { type: string }
        grant_types: { type: array, items: { type: string } }
        response_types: { type: array, items: { type: string } }
    Registration:
      type: object
      required: [client_id, client_id_issued_at, client_name, redirect_uris, grant_types, response_types, token_endpoint_auth_method]
      properties:
        client_id: { type: string }
        client_id_issued_at: { type: integer, format: int64 }
        client_name: { type: string }
        redirect_uris: { type: array, items: { type: string } }
        grant_types: { type: array, items: { type: string } }
        response_types: { type: array, items: { type: string } }
        token_endpoint_auth_method: { type: string, description: "Always `none`." }
    DeviceAuthorizationRequest:
      type: object
      properties:
        client_id: { type: string, description: "`stagedoor` for an API key, or the id of an app with `oidc.device`." }
        client_secret: { type: string }
        resource: { type: string, description: "An address of the app that the key is for. Required of `stagedoor`, and refused of others." }
        scope: { type: string, description: "`read_only` for `stagedoor`; OpenID's scopes for others." }
        device_name: { type: string, description: "Shown to the person, and the key's name." }
    DeviceAuthorization:
      type: object
      required: [device_code, user_code, verification_uri, expires_in, interval]
      properties:
        device_code: { type: string }
        user_code: { type: string }
        verification_uri: { type: string }
        expires_in: { type: integer, format: int64 }
        interval: { type: integer, format: int64 }
    UserCodeRequest:
      type: object
      required: [user_code]
      properties:
        user_code: { type: string, description: "In any letter case, with or without its dash.", x-oapi-codegen-extra-tags: { validate: "required,max=64" } }
    DeviceRequest:
      type: object
      required: [app_name, app_url, device_name, ip_address, address_known, same_address, asked_at, gets_key, read_only, oauth_access]
      properties:
        app_name: { type: string }
        app_url: { type: string, description: Empty for an OpenID client that has no site. }
        device_name: { type: string, description: "What the device calls itself, which nothing vouches for." }
        ip_address: { type: string, description: The address that asked. }
        address_known: { type: boolean, description: "False if that, or the caller's, may be a proxy's that is not in `--trusted-proxies`." }
        same_address: { type: boolean, description: Whether both are known and are the same. }
        asked_at: { type: string, format: date-time }
        gets_key: { type: boolean, description: "True if it gets an API key for the app, for 90 days; false if it signs in to an OpenID client." }
        read_only: { type: boolean, description: "True if the key could only read, by its scope or by the caller's role." }
        oauth_access: { type: boolean, description: "Whether the app has that, and so may be an MCP server." }
    Consent:
      type: object
      required: [app_name, app_url, program_name, verified, document_host, redirect_uri, redirect_host, read_only]
      properties:
        app_name: { type: string }
        app_url: { type: string }
        program_name: { type: string }
        verified: { type: boolean, description: "True if an admin registered the program as an app. Otherwise its name is only what it calls itself." }
        document_host: { type: string, description: "The host that published the program's description, or empty if it registered itself." }
        redirect_uri: { type: string }
        redirect_host: { type: string, description: "Who gets the access: a host name, `localhost` for a program on the person's own computer, or a scheme such as `cursor:`." }
        read_only: { type: boolean, description: "True if the caller can only read, and so cannot use an MCP server, where every call is a POST." }
    ConsentAnswer:
      type: object
      required: [code, allow]
      properties:
        code: { type: string, x-oapi-codegen-extra-tags: { validate: "required,max=256" } }
        allow: { type: boolean }
    ConsentResult:
      type: object
      required: [redirect_to]
      properties:
        redirect_to: { type: string, description: "After a refusal, offer it as a link and do not follow it: nothing vouches for that address." }
    Program:
      type: object
      description: One person's consent to one program using one app.
      required: [id, name, verified, redirect_host, app_id, app_name, user_id, username, connected_at, last_used_at, expires_at]
      properties:
        id: { $ref: "#/components/schemas/ID" }
        name: { type: string }
        verified: { type: boolean, description: As in a consent. }
        redirect_host: { type: string, description: As in a consent. }
        app_id: { $ref: "#/components/schemas/ID" }
        app_name: { type: string }
        user_id: { $ref: "#/components/schemas/ID" }
        username: { type: string }
        connected_at: { type: string, format: date-time }
        last_used_at: { type: string, format: date-time, nullable: true, description: When it last called the app. }
        expires_at: { type: string, format: date-time, description: When it ends if left alone. }
    ProgramList:
      type: object
      required: [programs]
      properties:
        programs: { type: array, items: { $ref: "#/components/schemas/Program" } }
    ProgramPage:
      type: object
      required: [programs, next_cursor]
      properties:
        programs: { type: array, items: { $ref: "#/components/schemas/Program" } }
        next_cursor: { type: string, nullable: true }
    Source: { type: string, description: "Where something came from: `local`, `directory`, or `oauth_` and a provider's name." }
    GroupSources:
      type: object
      description: For each group that the directory or a provider gives, who gives it; `local` is among them if it was also given here. Absent if there are none.
      additionalProperties: { type: array, items: { $ref: "#/components/schemas/Source" } }
    MapGroupRequest:
      type: object
      required: [sources]
      properties:
        sources: { type: array, items: { $ref: "#/components/schemas/Source" }, x-oapi-codegen-extra-tags: { validate: "required,max=20" } }
    DirectoryKind: { type: string, enum: [active_directory, openldap, freeipa, lldap] }
    DirectoryRequest:
      type: object
      description: Fields that are left out stay as they are. The first needs `kind`, `url`, `bind_dn`, `bind_password` and `base_dn`.
      properties:
        bind_password: { type: string, x-oapi-codegen-extra-tags: { validate: "omitnil,max=4096" } }
        kind: { allOf: [{ $ref: "#/components/schemas/DirectoryKind" }], x-oapi-codegen-extra-tags: { validate: "omitnil,enum" } }
        url: { type: string, description: "`ldaps://host`, or `ldap://host` with `start_tls`. Only loopback may go without TLS." }
        start_tls: { type: boolean }
        ca: { type: string, description: "An authority to trust in place of the machine's, in PEM.", x-oapi-codegen-extra-tags: { validate: "omitnil,max=65536" } }
        bind_dn: { type: string, description: The account that Stagedoor reads as. }
        base_dn: { type: string }
        role_groups:
          type: object
          description: From a role below `superadmin` to the names or DNs of the directory's groups that give it. The highest wins. While it is empty, roles are set here.
          additionalProperties: { type: array, items: { type: string } }
        default_role: { allOf: [{ $ref: "#/components/schemas/Role" }], description: "For someone in none of those, and for every newcomer while there are none. By default `user`." }
        group_base_dn: { type: string, description: "This and the rest override what `kind` gives, and are empty otherwise. Groups are by default under `base_dn`." }
        user_filter: { type: string }
        disabled_filter: { type: string, description: "Matches those of the people who are disabled. `{now}` stands for the time as Active Directory writes it." }
        group_filter: { type: string }
        id_attribute: { type: string }
        username_attribute: { type: string }
        email_attribute: { type: string }
        name_attribute: { type: string }
        group_name_attribute: { type: string }
        member_attribute: { type: string }
    Directory:
      type: object
      required: [configured, has_password, kinds, kind, url, start_tls, ca, bind_dn, base_dn, role_groups, default_role, group_base_dn,
        user_filter, disabled_filter, group_filter, id_attribute, username_attribute, email_attribute, name_attribute, group_name_attribute, member_attribute]
      properties:
        configured: { type: boolean }
        has_password: { type: boolean, description: False after `stagedoor secret reset`. }
        last_sync: { $ref: "#/components/schemas/SyncReport" }
        kinds: { type: array, items: { $ref: "#/components/schemas/DirectoryDefaults" }, description: What each kind gives. }
        kind: { $ref: "#/components/schemas/DirectoryKind" }
        url: { type: string, description: "`ldaps://host`, or `ldap://host` with `start_tls`. Only loopback may go without TLS." }
        start_tls: { type: boolean }
        ca: { type: string, description: "An authority to trust in place of the machine's, in PEM." }
        bind_dn: { type: string, description: The account that Stagedoor reads as. }
        base_dn: { type: string }
        role_groups:
          type: object
          description: From a role below `superadmin` to the names or DNs of the directory's groups that give it. The highest wins. While it is empty, roles are set here.
          additionalProperties: { type: array, items: { type: string } }
        default_role: { allOf: [{ $ref: "#/components/schemas/Role" }], description: "For someone in none of those, and for every newcomer while there are none. By default `user`." }
        group_base_dn: { type: string, description: "This and the rest override what `kind` gives, and are empty otherwise. Groups are by default under `base_dn`." }
        user_filter: { type: string }
        disabled_filter: { type: string, description: "Matches those of the people who are disabled. `{now}` stands for the time as Active Directory writes it." }
        group_filter: { type: string }
        id_attribute: { type: string }
        username_attribute: { type: string }
        email_attribute: { type: string }
        name_attribute: { type: string }
        group_name_attribute: { type: string }
        member_attribute: { type: string }
    DirectoryDefaults:
      type: object
      required: [kind, user_filter, disabled_filter, group_filter, id_attribute, username_attribute, email_attribute, name_attribute, group_name_attribute, member_attribute]
      properties:
        kind: { $ref: "#/components/schemas/DirectoryKind" }
        user_filter: { type: string }
        disabled_filter: { type: string }
        group_filter: { type: string }
        id_attribute: { type: string }
        username_attribute: { type: string }
        email_attribute: { type: string }
        name_attribute: { type: string }
        group_name_attribute: { type: string }
        member_attribute: { type: string }
    DirectoryTest:
      type: object
      required: [ok, step, message, people_count, disabled_count, group_count, people, groups]
      properties:
        ok: { type: boolean }
        step: { type: string, description: "Where it failed, or empty: `connect`, `tls`, `bind`, `people` or `groups`." }
        message: { type: string }
        people_count: { type: integer }
        disabled_count: { type: integer, description: "How many of those are disabled there, and so get no account." }
        group_count: { type: integer }
        people: { type: array, items: { $ref: "#/components/schemas/DirectoryPerson" }, description: Up to five. }
        groups: { type: array, items: { type: string }, description: Up to ten names. }
    DirectoryPerson:
      type: object
      required: [dn, username, email, display_name, groups]
      properties:
        dn: { type: string }
        username: { type: string }
        email: { type: string }
        display_name: { type: string }
        groups: { type: array, items: { type: string }, description: Up to ten. }
    SyncRequest:
      type: object
      properties:
        dry_run: { type: boolean }
        disable_missing: { type: integer, minimum: 0, description: "Disables the people who are `waiting`, if they are no more than this." }
    SyncReport:
      type: object
      description: Each list holds its first 200 entries; the counts are whole.
      required: [dry_run, finished_at, error, people, added, updated, disabled, enabled, waiting, waiting_reason, problem_count, changes, problems]
      properties:
        dry_run: { type: boolean }
        finished_at: { type: string, format: date-time }
        error: { type: string, description: "Only in `last_sync`: why it failed, or empty." }
        people: { type: integer, description: How many entries matched. }
        added: { type: integer }
        updated: { type: integer }
        disabled: { type: integer }
        enabled: { type: integer }
        waiting: { type: integer, description: "People who are missing from the directory, and stay active until a superadmin confirms it." }
        waiting_reason: { type: string }
        problem_count: { type: integer }
        changes: { type: array, items: { $ref: "#/components/schemas/SyncChange" } }
        problems: { type: array, items: { $ref: "#/components/schemas/SyncProblem" } }
    SyncChange:
      type: object
      required: [action, username, detail]
      properties:
        action: { type: string, description: "`wait`, `disable`, `enable`, `update` or `add`, in that order." }
        username: { type: string }
        detail: { type: string }
    SyncProblem:
      type: object
      required: [entry, message]
      properties:
        entry: { type: string, description: "Its DN, or a name." }
        message: { type: string }
        group_id: { type: string, description: "Present if mapping `directory` onto this group would cure it." }
    UserState:
      type: string
      description: "`active` means neither disabled nor expired. `expiring` has an `expires_at` to come, and `new` has never signed in."
      enum: [active, disabled, expired, expiring, locked, paused, new, no_second_factor, service]
    UserSort:
      type: string
      description: Those who have never signed in count as the longest ago.
      enum: [username, username_desc, last_login, last_login_desc, created, created_desc]
    Cure:
      type: object
      description: What would let a refused caller past the first thing that stands in their way.
      required: [message]
      properties:
        groups: { type: array, items: { type: string }, description: "Membership of any one of these would do it." }
        min_role: { allOf: [{ $ref: "#/components/schemas/Role" }], description: The lowest role that would do it. }
        rule: { type: integer, description: "The index in `rules` of the rule that asks for this. Absent if the app itself does." }
        message: { type: string, description: "What to do, in words." }
    Access:
      type: object
      required: [id, name, admitted, reason, message, observing]
      properties:
        id: { $ref: "#/components/schemas/ID" }
        name: { type: string }
        admitted: { type: boolean, description: "What enforce mode decides for the app itself, with a second factor if they have one." }
        reason: { type: string, description: "As in a verdict." }
        message: { type: string }
        cure: { $ref: "#/components/schemas/Cure" }
        observing: { type: boolean, description: "True while the app lets everyone through, whatever `admitted` says." }
        limits: { type: array, items: { type: string }, description: "Where they are admitted: what is still closed to them, in words." }
    AccessList:
      type: object
      required: [apps]
      properties:
        apps: { type: array, items: { $ref: "#/components/schemas/Access" } }
    AppPerson:
      type: object
      description: An `admin` gets only the required fields.
      required: [id, username, display_name]
      properties:
        id: { $ref: "#/components/schemas/ID" }
        username: { type: string }
        display_name: { type: string }
        role: { $ref: "#/components/schemas/Role" }
        groups: { type: array, items: { type: string } }
        service: { type: boolean }
        has_second_factor: { type: boolean }
        expires_at: { type: string, format: date-time }
    AppPeople:
      type: object
      required: [users, next_cursor]
      properties:
        users: { type: array, items: { $ref: "#/components/schemas/AppPerson" } }
        next_cursor: { type: string, nullable: true }
    Refusal:
      type: object
      description: One person's refusals by one app for one reason. The request is the last of them.
      required: [app_id, app_name, user_id, username, display_name, method, path, reason, message, cured, count, last_seen_at]
      properties:
        app_id: { $ref: "#/components/schemas/ID" }
        app_name: { type: string }
        user_id: { $ref: "#/components/schemas/ID" }
        username: { type: string }
        display_name: { type: string }
        key_name: { type: string, description: "The API key that was used, if one was." }
        ip_address: { type: string }
        method: { type: string, description: "Empty, as is `path`, for a sign-in by OpenID Connect." }
        path: { type: string }
        reason: { type: string, description: "As in a verdict, at the time." }
        message: { type: string, description: "The reason in words, at the time." }
        cure: { $ref: "#/components/schemas/Cure" }
        cured: { type: boolean, description: "True if the same request would pass now. Otherwise `cure` is for what stands in the way now." }
        count: { type: integer }
        last_seen_at: { type: string, format: date-time }
    RefusalList:
      type: object
      required: [refusals]
      properties:
        refusals: { type: array, items: { $ref: "#/components/schemas/Refusal" } }
    GroupApp:
      type: object
      required: [id, name, entry, paths]
      properties:
        id: { $ref: "#/components/schemas/ID" }
        name: { type: string }
        entry: { type: boolean, description: "True if the group is one of those that the app itself is kept for." }
        paths: { type: array, items: { type: string }, description: "The paths of the rules that name it." }
    GroupDetail:
      type: object
      required: [group, apps]
      properties:
        group: { $ref: "#/components/schemas/Group" }
        apps: { type: array, items: { $ref: "#/components/schemas/GroupApp" } }
    MembersRequest:
      type: object
      properties:
        add: { type: array, maxItems: 500, items: { $ref: "#/components/schemas/ID" }, description: Ids of people. }
        remove: { type: array, maxItems: 500, items: { $ref: "#/components/schemas/ID" } }
    BulkRequest:
      type: object
      required: [ids, action]
      properties:
        ids: { type: array, minItems: 1, maxItems: 500, items: { $ref: "#/components/schemas/ID" } }
        action: { type: string, enum: [disable, enable, unlock, sign_out, delete, set_role, set_expiry], x-oapi-codegen-extra-tags: { validate: "required,enum" } }
        role: { allOf: [{ $ref: "#/components/schemas/Role" }], description: For `set_role`., x-oapi-codegen-extra-tags: { validate: "omitnil,enum" } }
        expires_at: { type: string, format: date-time, nullable: true, description: "For `set_expiry`. `null` means never.", x-go-type: NullableTime, x-go-type-skip-optional-pointer: true, x-omitzero: true }
    BulkFailure:
      type: object
      required: [id, username, error, message]
      properties:
        id: { $ref: "#/components/schemas/ID" }
        username: { type: string, description: "Empty if there is no such person." }
        error: { type: string, description: "The code that the call for one person would give." }
        message: { type: string }
    BulkResult:
      type: object
      required: [done, failures]
      properties:
        done: { type: integer }
        failures: { type: array, items: { $ref: "#/components/schemas/BulkFailure" } }
    Invitation:
      type: object
      required: [url, expires_at, message]
      properties:
        url: { type: string, description: "Whoever holds it can choose the password." }
        expires_at: { type: string, format: date-time }
        message: { type: string, description: "A text to pass on, with the address, the username and the link." }
    Finding:
      type: object
      required: [kind, problem, subject, message]
      properties:
        subject: { type: string, description: "The name of what it is about, or empty." }
        kind: { type: string, description: "`app_down`, `app_unguarded`, `app_observing`, `app_damaged`, `app_no_secret`, `locked`, `expiring`, `key_expiring`, `no_second_factor`, `directory`, `public_url`, `authentication`, `config_file` or `database`. More may come." }
        problem: { type: boolean, description: "False for what works, but is worth knowing." }
        message: { type: string, description: "What is wrong, and what to do." }
        app_id: { $ref: "#/components/schemas/ID" }
        user_id: { type: string, description: "The person, or a key's owner. Absent on a finding that counts those left over." }
    Overview:
      type: object
      required: [attention]
      properties:
        attention: { type: array, items: { $ref: "#/components/schemas/Finding" } }
    AppState:
      type: object
      required: [id, state, message]
      properties:
        id: { $ref: "#/components/schemas/ID" }
        state: { type: string, description: "The first that holds of `damaged`, `down`, `no_secret`, `unguarded` (no proxy has asked about it, or authentication is off), `observing` and `ok`; or `unknown` if its probe has not finished." }
        message: { type: string }
    AppStateList:
      type: object
      required: [apps]
      properties:
        apps: { type: array, items: { $ref: "#/components/schemas/AppState" } }
    AppActivity:
      type: object
      required: [id, name, uses]
      properties:
        id: { $ref: "#/components/schemas/ID" }
        name: { type: string }
        uses: { type: array, items: { type: integer, format: int64 }, description: "Requests let through, and sign-ins by OpenID Connect." }
    Activity:
      type: object
      required: [days, sign_ins, failures, apps]
      properties:
        days: { type: array, items: { type: string }, description: "The last 30 dates in UTC, such as `2026-03-01`, ending today. The other lists follow this one." }
        sign_ins: { type: array, items: { type: integer, format: int64 } }
        failures: { type: array, items: { type: integer, format: int64 }, description: "Failed sign-ins." }
        apps: { type: array, items: { $ref: "#/components/schemas/AppActivity" }, description: "Most used first." }
    Version:
      type: object
      required: [version]
      properties:
        version: { type: string }
    LinkOwner:
      type: object
      required: [username]
      properties:
        username: { type: string }
