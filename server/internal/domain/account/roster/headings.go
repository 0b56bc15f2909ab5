package roster

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// Field is what a column holds.
type Field string

const (
	ignored   Field = "ignore"
	username  Field = "username"
	email     Field = "email"
	name      Field = "name"
	firstName Field = "first_name"
	lastName  Field = "last_name"
	role      Field = "role"
	groups    Field = "groups"
	// status holds words such as Suspended. enabled and disabled also hold yes and no, in opposite senses.
	status   Field = "status"
	enabled  Field = "enabled"
	disabled Field = "disabled"
	// accountControl holds Active Directory's userAccountControl.
	accountControl Field = "account_control"
)

var allFields = []Field{username, email, name, firstName, lastName, role, groups, status, enabled, disabled, accountControl, ignored}

func (f Field) label() string { return strings.ReplaceAll(string(f), "_", " ") }

func (f Field) isStatus() bool {
	return f == status || f == enabled || f == disabled || f == accountControl
}

// single reports whether only one column can hold f.
func (f Field) single() bool { return f != groups && f != ignored && !f.isStatus() }

// knownHeadings lists them as letters returns them. Of two columns for one field,
// the one on an earlier row here wins, and two on the same row are ambiguous.
var knownHeadings = []struct {
	field    Field
	headings []string
}{
	{username, strings.Fields("username usernames login loginname logonname accountname samaccountname benutzername логин имяпользователя 用户名 使用者名稱 ユーザー名 사용자이름")},
	{username, strings.Fields("userprincipalname upn userlogonname benutzerprinzipalname")},
	{username, strings.Fields("user")},
	{email, strings.Fields("email emails mail emailaddress mailaddress emailid workemail useremail primaryemail emailadresse почта электроннаяпочта 邮箱 电子邮件 電子郵件 メール メールアドレス 이메일")},
	{email, strings.Fields("primaryemailaddress primarysmtpaddress")},
	{name, strings.Fields("fullname realname фио")},
	{name, strings.Fields("displayname anzeigename")},
	{name, strings.Fields("name names имя 姓名 氏名 名前 이름")},
	{name, strings.Fields("cn person")},
	{firstName, strings.Fields("firstname givenname forename first vorname")},
	{lastName, strings.Fields("lastname surname familyname last nachname фамилия")},
	{lastName, strings.Fields("sn")},
	{role, strings.Fields("role roles userrole rolle")},
	{groups, strings.Fields("groups group usergroups groupnames groupname memberof gruppen")},
	{status, strings.Fields("status userstatus accountstatus userstate accountstate signinstatus statut estado статус 状态 狀態 ステータス 状態 상태")},
	{enabled, strings.Fields("enabled isenabled accountenabled userenabled active isactive accountactive activated signinallowed aktiv aktiviert")},
	{disabled, strings.Fields("disabled isdisabled accountdisabled suspended issuspended accountsuspended blocked isblocked accountblocked " +
		"blockcredential blocksignin signinblocked deactivated isdeactivated inactive archived deleted isdeleted banned " +
		"locked islocked lockedout accountlocked nsaccountlock gesperrt deaktiviert anmeldeinformationenblockieren")},
	{accountControl, strings.Fields("useraccountcontrol")},
}

const longestHeading = 100

var (
	// remark matches "(optional)", Entra's "[displayName] Required", and the "user." of flattened JSON.
	remark = regexp.MustCompile(`(?i)(\(.*\)|\[.*\])( required)?|^(user|profile|name)\.`)
	// exportHeading matches what a system writes about an account and a person making a list does not.
	exportHeading = regexp.MustCompile(`^(dn|distinguishedname|userprincipalname|samaccountname|(user|object|account|member)?(id|uuid|guid))$|` +
		`^last(log|sign|seen|activ)|^(date)?(created|joined|added)|^whencreated|2fa|^tfa|mfa|2sv|twofactor|verified|licen[cs]e|^orgunit|^(is|site)?admin$`)
	secretHeading = regexp.MustCompile(`(?i)passw|pwd|secret|hash|token`)
)

// letters drops case, spacing and punctuation.
func letters(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, text)
}

func headingKey(heading string) string {
	// An address such as e@mail would otherwise pass for a heading.
	if len(heading) > longestHeading || strings.Contains(heading, "@") {
		return ""
	}
	key := letters(remark.ReplaceAllString(heading, ""))
	if key == "name" && strings.EqualFold(heading, "user.name") {
		return "username"
	}
	return key
}

// recognise returns what a heading stands for, and a rank, of which the lower is preferred.
func recognise(heading string) (f Field, rank int) {
	key := headingKey(heading)
	for rank, known := range knownHeadings {
		if slices.Contains(known.headings, key) {
			return known.field, rank
		}
	}
	return ignored, 0
}
