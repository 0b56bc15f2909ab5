package roster

import (
	"fmt"
	"testing"
)

func readColumn(t *testing.T, heading, first, second string) File {
	t.Helper()
	f, err := Read(fmt.Appendf(nil, "email,%s\na@example.com,\"%s\"\nb@example.com,\"%s\"\n", heading, first, second), Options{})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestUnknownColumnThatMayMarkALeaverIsAskedAbout(t *testing.T) {
	for _, c := range [][3]string{
		{"Employee Status", "Active", "Left"}, {"state", "USER_STATE_ACTIVE", "USER_STATE_INACTIVE"}, {"Account", "Enabled", "Disabled"},
		{"Sign-in", "Allowed", "Disabled"}, {"Access", "Active", "Inactive"}, {"Active user", "yes", "no"}, {"Actif", "Oui", "Non"}, {"Activo", "Sí", "No"},
		{"Активен", "Да", "Нет"}, {"Отключен", "Нет", "Да"}, {"Состояние", "Активен", "Отключен"}, {"账号状态", "正常", "禁用"}, {"是否启用", "是", "否"},
		{"アカウントの状態", "有効", "無効"}, {"계정 상태", "활성", "비활성"},
		{"Termination date", "", "45717"}, {"Leaver", "", "Left in March"}, {"Employee Status", "1", "0"}, {"Employee Status", "Active", "no"},
		{"Has left", "no", "yes"}, {"Left", "", "x"}, {"Former", "no", "yes"}, {"End date", "", "2025-03-01"},
		{"deactivated_at", "", "2025-03-01"}, {"Account deactivated (UTC)", "", "Mar 1, 2025"}, {"Termination date", "", "01/03/2025"},
		{"deactivated_at", "", "2025-03-01T10:00:00.000+0000"}, {"Employee Status", "Active", "None"},
		{"Disabled reason", "", "Inactive"}, {"Status reason", "Active", "Inactive"}, {"Termination reason", "", "Resigned"},
	} {
		if f := readColumn(t, c[0], c[1], c[2]); f.Question == nil {
			t.Errorf("%q: no question, and %+v", c, f.Rows)
		}
	}
}

func TestColumnThatMarksNoLeaverIsLeftAlone(t *testing.T) {
	for _, c := range [][3]string{
		{"State", "CA", "NY"}, {"Type", "Member", "Guest"}, {"Notes", "Pending", "On loan"}, {"DirSyncEnabled", "True", "False"}, {"2sv status", "Enabled", "Disabled"},
		{"Start date", "2025-03-01", ""}, {"deactivated_at", "", "1970-01-01"}, {"suspensionReason", "", "ADMIN"}, {"status", "", ""}, {"active", "", ""},
	} {
		if f := readColumn(t, c[0], c[1], c[2]); len(f.Rows) != 2 || f.Rows[0].Disabled || f.Rows[1].Disabled {
			t.Errorf("%q: %+v, %+v", c, f.Rows, f.Problems)
		}
	}
}

func TestDateDisablesAndNotBeingLockedDoesNotEnable(t *testing.T) {
	for _, never := range []string{
		"1970-01-01", "Thu Jan 1 00:00:00 UTC 1970", "1/1/1601 12:00:00 AM", "0001-01-01T00:00:00Z", "0000-00-00 00:00:00", "9999-12-31", "25569", "Never",
	} {
		for _, date := range []string{
			"2025-03-01", "3/1/25", "01-Mar-25", "Mar 1, 2025", "45717", "45717.5", "1740787200", "2025-03-01 1900",
			"2025-03-01 10:00:00 +0000", "2025-03-01T10:00:00.000+0000", "Sat, 01 Mar 2025 10:00:00 +0000", "2025-03-01 10:00:00.0000", "3/1/25 10:00:00.1970",
		} {
			if f := readColumn(t, "Deactivated", never, date); len(f.Rows) != 2 || f.Rows[0].Disabled || !f.Rows[1].Disabled {
				t.Errorf("%s and %s: %+v, %+v", never, date, f.Rows, f.Problems)
			}
		}
	}
	if f := readColumn(t, "Enabled", "", ""); len(f.Rows) != 0 || len(f.Problems) != 2 {
		t.Errorf("%+v, %+v", f.Rows, f.Problems)
	}
	if f := readColumn(t, "Enabled,Locked", `true","false`, `","false`); len(f.Rows) != 1 || len(f.Problems) != 1 {
		t.Errorf("%+v, %+v", f.Rows, f.Problems)
	}
}
