package audit

// Action names what happened.
type Action string

// The actions that are recorded.
const (
	Setup             Action = "setup"
	Login             Action = "login"
	Logout            Action = "logout"
	Reauthenticate    Action = "reauthenticate"
	SessionEnd        Action = "session.end"
	PasswordChange    Action = "password.change"
	PasswordReset     Action = "password.reset"
	UserCreate        Action = "user.create"
	UserUpdate        Action = "user.update"
	UserDisable       Action = "user.disable"
	UserEnable        Action = "user.enable"
	UserExpire        Action = "user.expire"
	UserDelete        Action = "user.delete"
	UserLock          Action = "user.lock"
	UserUnlock        Action = "user.unlock"
	UserImport        Action = "user.import"
	UserRelease       Action = "user.release"
	DirectorySync     Action = "directory.sync"
	GroupMap          Action = "group.map"
	GroupSkip         Action = "group.skip"
	UserInvite        Action = "user.invite"
	ResetLink         Action = "password.reset_link"
	MethodAdd         Action = "method.add"
	MethodUpdate      Action = "method.update"
	MethodRemove      Action = "method.remove"
	FactorsReset      Action = "user.reset_factors"
	AccessReset       Action = "user.reset_access"
	ProviderUpdate    Action = "provider.update"
	ProviderDelete    Action = "provider.delete"
	SecretReset       Action = "secret.reset"
	Restore           Action = "restore"
	GroupCreate       Action = "group.create"
	GroupRename       Action = "group.rename"
	GroupDelete       Action = "group.delete"
	KeyCreate         Action = "key.create"
	KeyUpdate         Action = "key.update"
	KeyDelete         Action = "key.delete"
	SettingsUpdate    Action = "settings.update"
	AppCreate         Action = "app.create"
	AppUpdate         Action = "app.update"
	AppDelete         Action = "app.delete"
	AppWrite          Action = "app.write"
	AppLogin          Action = "app.login"
	AppLogout         Action = "app.logout"
	ProgramConnect    Action = "program.connect"
	ProgramDisconnect Action = "program.disconnect"
	DeviceApprove     Action = "device.approve"
	DeviceDeny        Action = "device.deny"
	SigningKeyRotate  Action = "signing_key.rotate"
)

// Actions lists every Action, for filters.
func Actions() []Action {
	return []Action{
		Setup, Login, Logout, Reauthenticate, SessionEnd, PasswordChange, PasswordReset,
		UserCreate, UserUpdate, UserDisable, UserEnable, UserExpire, UserDelete, UserLock, UserUnlock, UserImport,
		UserInvite, UserRelease, FactorsReset, AccessReset, ResetLink, MethodAdd, MethodUpdate, MethodRemove,
		ProviderUpdate, ProviderDelete, DirectorySync, SecretReset, Restore,
		GroupCreate, GroupRename, GroupDelete, GroupMap, GroupSkip, KeyCreate, KeyUpdate, KeyDelete, SettingsUpdate,
		AppCreate, AppUpdate, AppDelete, AppWrite, AppLogin, AppLogout,
		ProgramConnect, ProgramDisconnect, DeviceApprove, DeviceDeny, SigningKeyRotate,
	}
}
