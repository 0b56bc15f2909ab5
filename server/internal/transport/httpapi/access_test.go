package httpapi_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/stagedoor-auth/stagedoor"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

type operation struct{ id, method, path string }

// contractOperations leaves out those tagged oauth, which take no key of the API's and have their own table in package oauthhttp.
func contractOperations(t *testing.T) (operations []operation) {
	var contract struct {
		Paths map[string]map[string]any
	}
	apptest.Check(t, yaml.Unmarshal([]byte(stagedoor.Contract), &contract))
	for path, item := range contract.Paths {
		for method, details := range item {
			if method != "parameters" && details.(object)["tags"] == nil {
				operations = append(operations, operation{details.(object)["operationId"].(string), strings.ToUpper(method), path})
			}
		}
	}
	return operations
}

// Who may call what. It is written out apart from the contract, so that a slip in either shows.
const (
	anyone      = "nobody readonly user admin superadmin key read-key manage-key read-manage-key admin-manage-key"
	signedIn    = "readonly user admin superadmin key read-key manage-key read-manage-key admin-manage-key"
	sessions    = "readonly user admin superadmin"
	adminsRead  = "admin superadmin manage-key read-manage-key admin-manage-key"
	adminsWrite = "admin superadmin manage-key admin-manage-key"
	peopleRead  = "superadmin manage-key read-manage-key"
	peopleWrite = "superadmin manage-key"
	superadmins = "superadmin"
	anyID       = "00000000-0000-4000-8000-00000000dead"
)

var pathParameter = regexp.MustCompile(`\{(\w+)\}`)

var access = map[string]string{
	"getHealth": anyone, "getReady": anyone, "getContract": anyone, "getSetupRequired": anyone, "getOptions": anyone,
	"setup": anyone, "login": anyone, "devLogin": anyone, "continueTo": anyone, "handOff": anyone,
	"loginSecondFactor": anyone, "loginWithKey": anyone, "beginPasskeyLogin": anyone, "loginWithPasskey": anyone,
	"initiateOAuth": anyone, "oauthCallback": anyone, "requestPasswordReset": anyone, "checkPasswordReset": anyone, "confirmPasswordReset": anyone,
	"gateNginx": anyone, "gateCaddy": anyone, "gateTraefik": anyone, "getClientName": anyone,

	"getMe": signedIn, "getAvatar": signedIn, "getVersion": signedIn,

	"logout": sessions, "updateMe": sessions, "reauthenticate": sessions, "stepUp": sessions, "uploadAvatar": sessions, "deleteAvatar": sessions,
	"listSessions": sessions, "endSessions": sessions, "endSession": sessions, "listMyApps": sessions, "changePassword": sessions,
	"getMethods": sessions, "beginTOTP": sessions, "confirmTOTP": sessions, "deleteTOTP": sessions, "renewRecoveryCodes": sessions,
	"beginPasskey": sessions, "addPasskey": sessions, "renamePasskey": sessions, "deletePasskey": sessions,
	"linkIdentity": sessions, "unlinkIdentity": sessions, "reauthenticateOAuth": sessions, "sendEmailConfirmation": sessions, "confirmEmail": sessions,
	"listKeys": sessions, "createKey": sessions, "updateKey": sessions, "deleteKey": sessions, "listSignIns": sessions, "endSignIn": sessions,
	"getConsent": sessions, "answerConsent": sessions, "listMyPrograms": sessions, "disconnectMyProgram": sessions,
	"findDevice": sessions, "approveDevice": sessions, "denyDevice": sessions,

	"listGroups": adminsRead, "listAudit": adminsRead, "exportAudit": adminsRead,
	"listApps": adminsRead, "getApp": adminsRead, "getSnippet": adminsRead, "checkApp": adminsRead, "listObservations": adminsRead,
	"listPresets": adminsRead, "reviewNetworks": adminsRead, "listClientPresets": adminsRead, "getClientStatus": adminsRead, "previewClaims": adminsRead,
	"getGroup": adminsRead, "getOverview": adminsRead, "listAppStates": adminsRead, "getActivity": adminsRead, "listAppPeople": adminsRead, "listRefusals": adminsRead,
	"renewClientSecret": adminsWrite, "deleteClient": adminsWrite, "listAppPrograms": adminsRead, "disconnectAppProgram": adminsWrite,
	"createApp": adminsWrite, "updateApp": adminsWrite, "deleteApp": adminsWrite, "testApp": adminsWrite, "clearObservations": adminsWrite,

	"listUsers": peopleRead, "getUser": peopleRead, "createUser": peopleWrite, "updateUser": peopleWrite, "deleteUser": peopleWrite,
	"getUserAccess": peopleRead, "listUserRefusals": peopleRead, "changeUsers": peopleWrite, "createGroup": peopleWrite, "changeMembers": peopleWrite,

	"previewImport": superadmins, "importUsers": superadmins, "resetPassword": superadmins, "unlockUser": superadmins, "signOutUser": superadmins,
	"resetFactors": superadmins, "resetAccess": superadmins, "endEveryonesSessions": superadmins, "inviteUser": superadmins,
	"getEmailSettings": superadmins, "updateEmailSettings": superadmins, "deleteEmailSettings": superadmins, "testEmail": superadmins,
	"listProviders": superadmins, "createProvider": superadmins, "updateProvider": superadmins, "deleteProvider": superadmins,
	"listUserKeys": superadmins, "createUserKey": superadmins, "deleteUserKey": superadmins,
	"getDirectory": superadmins, "updateDirectory": superadmins, "deleteDirectory": superadmins, "testDirectory": superadmins, "syncDirectory": superadmins,
	"releaseUser": superadmins, "mapGroup": superadmins, "createInvitation": superadmins,
	"listUserSessions": superadmins, "endUserSession": superadmins, "listUserSignIns": superadmins, "endUserSignIn": superadmins,
	"getUserMethods": superadmins, "deleteUserTOTP": superadmins, "deleteUserPasskey": superadmins, "unlinkUserIdentity": superadmins,
	"listUserPrograms": superadmins, "disconnectUserProgram": superadmins,
	"renameGroup": superadmins, "deleteGroup": superadmins, "getSettings": superadmins, "updateSettings": superadmins,
}

func TestEveryOperationAdmitsExactlyItsCallers(t *testing.T) {
	s, owner := start(t)
	admin := s.Person("admin", role.Admin)
	callers := map[string]*apptest.Client{
		"nobody": s.Nobody(), "readonly": s.Person("readonly", role.Readonly), "user": s.Person("user", role.User), "admin": admin, "superadmin": owner,
		"key": owner.NewKey(nil), "read-key": owner.NewKey(object{"read_only": true}), "manage-key": owner.NewKey(object{"manage": true}),
		"read-manage-key": owner.NewKey(object{"manage": true, "read_only": true}), "admin-manage-key": admin.NewKey(object{"manage": true}),
	}
	operations := contractOperations(t)
	apptest.Equal(t, "rows", len(access), len(operations))

	for _, op := range operations {
		admitted, ok := access[op.id]
		if !ok {
			t.Errorf("%s has no row", op.id)
		}
		for name, c := range callers {
			r := c.Do(op.method, pathParameter.ReplaceAllString(op.path, anyID)+"?keep_current=true", "{}")
			// These two end the callers' sessions.
			if r.Status == 204 && (op.id == "logout" || op.id == "endEveryonesSessions") {
				for person, username := range map[string]string{"readonly": "readonly", "user": "user", "admin": "admin", "superadmin": "owner"} {
					if callers[person].Me().Status == 401 {
						callers[person] = s.Nobody().Login(username, password).Want(200).Session()
					}
				}
			}
			want := "admitted"
			if !slices.Contains(strings.Fields(admitted), name) {
				want = map[bool]string{true: "401 invalid_token", false: "403 forbidden"}[name == "nobody"]
			}
			got := fmt.Sprint(r.Status, " ", r.Value("error"))
			if got != "401 invalid_token" && got != "403 forbidden" && r.Status >= 200 && r.Status < 500 {
				got = "admitted"
			}
			apptest.Equal(t, op.id+" as "+name, got, want)
		}
	}
}

func TestEveryGinRouteIsInTheContractAndNeedsAKeyUnlessPublic(t *testing.T) {
	s, _ := start(t)
	ids := map[string]string{}
	for _, op := range contractOperations(t) {
		ids[op.method+" "+pathParameter.ReplaceAllString(op.path, ":$1")] = op.id
	}
	routes := s.Service().Portal.Routes()
	apptest.Equal(t, "routes besides the three forward-auth endpoints", len(routes), len(ids)-3)
	for _, route := range routes {
		id, ok := ids[route.Method+" "+route.Path]
		if !ok {
			t.Errorf("%s %s is not in the contract", route.Method, route.Path)
		} else if access[id] != anyone {
			s.Nobody().Do(route.Method, strings.ReplaceAll(route.Path, ":id", anyID), nil).Want(401, "invalid_token")
		}
	}
	apptest.Equal(t, "served contract", s.Nobody().Get("/api/openapi.yaml").Want(200).Body == stagedoor.Contract, true)
}

func TestTemporaryPasswordAllowsOnlyItsOwnChange(t *testing.T) {
	s, owner := start(t)
	added := owner.Post("/api/users", object{"email": "new@example.com", "role": "superadmin"}).Want(201).Has("user.username", "new@example.com")
	temporary := added.Text("temporary_password")
	c := s.Nobody().Login("NEW@example.com", temporary).Want(200).Has("user.password_change_required", true).Session()
	for _, op := range contractOperations(t) {
		if access[op.id] != anyone && !slices.Contains([]string{"getMe", "getAvatar", "logout", "changePassword"}, op.id) {
			c.Do(op.method, pathParameter.ReplaceAllString(op.path, anyID), "{}").Want(403, "password_change_required")
		}
	}
	change := "/api/users/" + c.ID + "/password"
	c.Put(change, object{"new_password": temporary}).Want(400, "weak_password")
	c.Put(change, object{"current_password": temporary, "new_password": temporary}).Want(400, "weak_password")
	c.Put(change, object{"new_password": password}).Want(200).Has("password_change_required", false)
	c.Get("/api/users").Want(200)
	c.Put(change, object{"new_password": password + " again"}).Want(400, "invalid_request")
}

func TestSensitiveChangesNeedRecentProof(t *testing.T) {
	s, owner := start(t)
	other := "/api/users/" + s.AddUser("other", role.User).ID
	manager := owner.NewKey(object{"manage": true})
	s.Clock.Advance(10 * time.Minute)
	changes := []func() *apptest.Reply{
		func() *apptest.Reply { return owner.Post("/api/keys", object{"name": "k"}) },
		func() *apptest.Reply { return owner.Put("/api/auth/me", object{"email": "a@example.com"}) },
		func() *apptest.Reply { return owner.Put("/api/settings", object{"name": "Studio"}) },
		func() *apptest.Reply { return owner.Put(other, object{"role": "readonly"}) },
		func() *apptest.Reply { return owner.Post(other+"/password", nil) },
		func() *apptest.Reply { return owner.Post("/api/auth/totp", nil) },
		func() *apptest.Reply { return owner.Post("/api/auth/passkeys/register", nil) },
		func() *apptest.Reply { return owner.Post(other+"/reset-factors", nil) },
		func() *apptest.Reply { return owner.Delete(other) },
	}
	for _, change := range changes {
		change().Want(403, "reauthentication_required")
	}
	owner.Put("/api/auth/me", object{"display_name": "Owner"}).Want(200)
	manager.Put(other, object{"groups": []string{"a"}}).Want(200)
	owner.Post("/api/auth/reauthenticate", object{"password": "wrong"}).Want(401, "invalid_password")
	changes[0]().Want(403)
	owner.Post("/api/auth/reauthenticate", object{"password": password}).Want(204)
	for _, change := range changes {
		apptest.Equal(t, "status class", change().Status/100, 2)
	}
}

func TestManagingKeyReachesOnlyPeopleBelowAdmin(t *testing.T) {
	s, owner := start(t)
	key, admin := owner.NewKey(object{"manage": true}), "/api/users/"+s.AddUser("admin", role.Admin).ID
	person := "/api/users/" + key.Post("/api/users", object{"username": "p", "role": "user"}).Want(201).Text("user.id")
	key.Post("/api/users", object{"username": "q", "role": "admin"}).Want(403, "forbidden")
	key.Put(person, object{"role": "admin"}).Want(403)
	key.Put(person, object{"email": "mine@example.com"}).Want(403)
	key.Put(admin, object{"active": false}).Want(403)
	key.Delete(admin).Want(403)
	key.Put(person, object{"groups": []string{"crew"}, "active": false}).Want(200).Has("groups", "[crew]").Has("active", false)
	key.Put(person, object{"active": true}).Want(403)
	key.Delete(person).Want(204)
	owner.Get("/api/audit?action=user.delete").Has("events.0.actor_type", "key").Has("events.0.key_id", key.KeyID).Has("events.0.target_name", "p")
}
