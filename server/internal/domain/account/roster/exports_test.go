package roster

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// people writes a file's rows and problems in brief.
func people(f File) string {
	var out []string
	for _, r := range f.Rows {
		line := fmt.Sprint(r.Username, "|", r.Email, "|", r.Name, "|", r.Role, "|", strings.Join(r.Groups, "+"))
		if r.Disabled {
			line += "|off"
		}
		out = append(out, line)
	}
	for _, p := range f.Problems {
		out = append(out, fmt.Sprint("bad ", p.Line))
	}
	if f.Question != nil {
		out = append(out, "ask "+f.Question.Option)
	}
	return strings.Join(out, "; ")
}

func wantPeople(t *testing.T, text string, opts Options, want string) {
	t.Helper()
	f, err := Read([]byte(text), opts)
	if got := people(f); err != nil || got != want {
		t.Errorf("%.300q\n got %s (%v, %v)\nwant %s", text, got, f.Problems, err, want)
	}
}

func TestOtherSystemsExportsKeepLeaversOut(t *testing.T) {
	for system, test := range map[string][2]string{
		"Google Workspace": {"First Name [Required],Last Name [Required],Email Address [Required],Status [READ ONLY],Recovery Email,New Status [UPLOAD ONLY]\n" +
			"Editor,1,e1@example.org,Active,r@example.net,\nEditor,2,e2@example.org,Suspended,,\nEditor,3,e3@example.org,Archived,,",
			"|e1@example.org|Editor 1||; |e2@example.org|Editor 2|||off; |e3@example.org|Editor 3|||off"},
		"GAM": {"primaryEmail,name.fullName,isAdmin,suspended,archived\ne1@example.org,Editor 1,True,False,False\ne2@example.org,Editor 2,False,False,True",
			"|e1@example.org|Editor 1||; |e2@example.org|Editor 2|||off"},
		"Entra ID": {"id,userPrincipalName,displayName,mail,state,accountEnabled\n1,e1@example.org,Editor 1,,WA,True\n2,e2@example.org,Editor 2,m@example.org,OR,False",
			"e1@example.org||Editor 1||; e2@example.org|m@example.org|Editor 2|||off"},
		"Entra's template": {"version:v1.0\nName [displayName] Required,User name [userPrincipalName] Required,Block sign in (Yes/No) [accountEnabled] Required\n" +
			"Editor 1,e1@example.org,No\nEditor 2,e2@example.org,Yes", "e1@example.org||Editor 1||; e2@example.org||Editor 2|||off"},
		"Microsoft 365": {"Block credential,Display name,State,User principal name\nFalse,Editor 1,Ohio,e1@example.org\nTrue,Editor 2,,e2@example.org",
			"e1@example.org||Editor 1||; e2@example.org||Editor 2|||off"},
		"Okta": {"User,Login,Status,Last Login\nEditor 1,e1,PASSWORD_EXPIRED,\nEditor 2,e2,DEPROVISIONED,\nEditor 3,e3,STAGED,",
			"e1||Editor 1||; e2||Editor 2|||off; e3||Editor 3|||off"},
		"PowerShell": {"#TYPE Microsoft.ActiveDirectory.Management.ADUser\nEnabled,Name,SamAccountName,UserPrincipalName,mail,EmailAddress,MemberOf\n" +
			"True,Editor 1,e1,u@example.org,m@example.org,m@example.org,Microsoft.ActiveDirectory.Management.ADPropertyValueCollection\nFalse,Editor 2,e2,,,,\n,Editor 3,e3,,,,",
			"e1|m@example.org|Editor 1||; e2||Editor 2|||off; bad 5"},
		"csvde": {"DN,objectClass,cn,sAMAccountName,userAccountControl,memberOf\n" +
			`"CN=a,DC=x",user,X'c3896469746f72',e1,66048,"CN=Edit,OU=G,DC=x;CN=Sound,DC=x"` + "\n,user,Editor 2,e2,514,\n,computer,PC,PC$,4096,\n,group,Edit,Edit,,",
			"e1||Éditor||Edit+Sound; e2||Editor 2|||off"},
		"JumpCloud": {"username,state,account_locked\ne1,ACTIVATED,False\ne2,SUSPENDED,False\ne3,ACTIVATED,True", "e1||||; e2|||||off; e3|||||off"},
		"Keycloak":  {"username,enabled,roles\ne1,true,admin\ne2,false,user\ne3,true,Read-only", "e1||||; e2|||||off; e3|||readonly|"},
		"Slack":     {"username,status,billing-active,fullname,displayname\ne1,Admin,1,Editor 1,a\ne2,Deactivated,0,Editor 2,b\ne3,Bot,0,,", "e1||Editor 1||; e2||Editor 2|||off; bad 4"},
		"no status": {"login,role,tfa_enabled\ne1,admin,true\ne2,member,true", "e1||||; e2||||"},
		"our roles": {"id,login,role\n1,e1,Admin\n2,e2,", "e1|||admin|; e2||||"},
		"by hand":   {"user,disabled\ne1,\ne2,x\ne3", "e1||||; e2|||||off; bad 4"},
	} {
		t.Run(system, func(t *testing.T) { wantPeople(t, test[0], Options{}, test[1]) })
	}
}

func TestUnknownStatusIsNeverActive(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		heading := rapid.SampledFrom([]string{"Status", "Enabled", "Suspended", "userAccountControl"}).Draw(t, "heading")
		value := rapid.StringMatching(`(not |un|q)(active|enabled|[a-z]{4,8})|-1|active\?`).Draw(t, "value")
		if f := read(t, "user,"+heading+"\ne1,"+value); len(f.Problems) != 1 {
			t.Fatalf("got %+v", f)
		}
	})
}

func TestOwnerSettlesColumns(t *testing.T) {
	for _, test := range []struct{ text, columns, want string }{
		{"email,E-mail\na,b", "", "ask column"},
		{"email,E-mail\na,b", "email=#2", "|b|||"},
		{"email,E-mail\na,b", "ignore=e-mail", "|a|||"},
		{"Staff\nBadge,Who\ne1,Editor 1", "", "ask column"},
		{"Staff\nBadge,Who\ne1,Editor 1", "username=badge name=2", "e1||Editor 1||"},
		{"user,Standing\ne1,Suspended", "", "ask column"},
		{"user,Standing\ne1,Suspended", "status=Standing", "e1|||||off"},
		{"user,Standing\ne1,Suspended", "ignore=Standing", "e1||||"},
		{"login,Kind,Standing\ne1,user,Suspended", "status=#3", "e1|||||off"},
		{"email,Kind,Team\ne1@example.org,user,Group", "", "|e1@example.org|||"},
		{"user,Bloquer la connexion\ne1,True", "", "ask column"},
		{"user,Employment status\ne1,Inactive", "", "ask column"},
		{"user,MFA status\ne1,Disabled", "", "e1||||"},
		{"user,status\ne1,1", "", "bad 2"},
		{"user,status\ne1,1", "enabled=status", "e1||||"},
		{"user,role,Department\ne1,admin,Edit", "", "e1|||admin|"},
		{"id,user,role\n1,e1,admin", "role=role", "e1|||admin|"},
	} {
		wantPeople(t, test.text, Options{Columns: strings.Fields(test.columns)}, test.want)
	}
	for columns, says := range map[string]string{
		"boss=user": "FIELD=HEADING", "name=Nick": "headings are: user, a, a", "name=a": "name=#2",
		"name=#2 name=#3": "Two columns", "name=#2 email=#2": "both",
	} {
		if _, err := Read([]byte("user,a,a\ne1,b,c"), Options{Columns: strings.Fields(columns)}); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%s gave %v", columns, err)
		}
	}
}

func TestOtherScriptsAreAskedAboutAndThenRead(t *testing.T) {
	for _, test := range [][2]string{
		{"windows-1251", "Редактор"}, {"windows-1251", "Шеф"}, {"koi8-r", "Редактор"}, {"ibm866", "Редактор"}, {"gb18030", "编辑"},
		{"big5", "編輯"}, {"shift_jis", "編集者"}, {"shift_jis", "監督"}, {"shift_jis", "エディタ"}, {"euc-jp", "編集者"}, {"euc-kr", "편집자"},
	} {
		enc, _ := encodingNamed(test[0])
		text, err := enc.NewEncoder().String("user,name\ne1," + test[1] + "\n")
		if err != nil {
			t.Fatal(err)
		}
		wantPeople(t, text, Options{}, "ask encoding")
		if offers := fmt.Sprint(read(t, text).Encodings); !strings.Contains(offers, test[1]) {
			t.Errorf("%s is not among %s", test, offers)
		}
		wantPeople(t, text, Options{Encoding: test[0]}, "e1||"+test[1]+"||")
	}
	wantPeople(t, "user\nzoë\nren\xe9", Options{}, "ask encoding")
	wantPeople(t, "user,name\ne1,\xc9dition \xe0 Besan\xe7on", Options{}, "e1||Édition à Besançon||")
}
