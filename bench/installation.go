package main

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"path/filepath"

	_ "github.com/jackc/pgx/v5/stdlib"
	"github.com/libtnb/sqlite"
)

const password = "plum tractor violin gravel"

// installation is one Stagedoor's data.
type installation struct {
	size
	// flags point a server at it.
	flags    []string
	db       *sql.DB
	postgres bool
	// id is part of every cookie's name.
	id, ownerID, passwordHash string
	// passes are what the load presents.
	passes []pass
}

// install has Stagedoor itself make the schema and the owner, and returns it running.
func (r *run) install(ctx context.Context, name string) (*installation, *process, error) {
	dir := filepath.Join(r.dir, name)
	in := &installation{flags: []string{"--data-dir", dir}, postgres: r.postgres != ""}
	driver, source := sqlite.DriverName, "file:"+dir+"/stagedoor.db?_pragma=busy_timeout(5000)&_pragma=cache_size(-500000)&_txlock=immediate"
	if in.postgres {
		if err := r.administer(ctx, "CREATE DATABASE "+name); err != nil {
			return nil, nil, err
		}
		driver, source = "pgx", r.postgresURL(name)
		in.flags = append(in.flags, "--database-url", source)
	}
	p, err := r.serve(ctx, in, "--open-setup")
	if err != nil {
		return nil, nil, err
	}
	if _, err := p.call(ctx, 201, "POST", "/api/auth/setup", credentials("owner")); err != nil {
		return nil, nil, err
	}
	if in.db, err = sql.Open(driver, source); err != nil {
		return nil, nil, err
	}
	in.db.SetMaxOpenConns(1)
	r.onExit(func() { _ = in.db.Close() })
	row := in.db.QueryRowContext(ctx, "SELECT i.id, u.id, u.password_hash FROM installation i, users u")
	return in, p, row.Scan(&in.id, &in.ownerID, &in.passwordHash)
}

func credentials(name string) string {
	return fmt.Sprintf(`{"username":%q,"password":%q}`, name, password)
}

// asOwner signs in, and returns the session's header.
func (p *process) asOwner(ctx context.Context) (string, error) {
	reply, err := p.call(ctx, 200, "POST", "/api/auth/login", credentials("owner"))
	if err != nil {
		return "", err
	}
	var session struct{ Token string }
	err = json.Unmarshal([]byte(reply), &session)
	return "Authorization: Bearer " + session.Token, err
}

func (in *installation) exec(ctx context.Context, statements ...string) error {
	tx, err := in.db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer tx.Rollback() //nolint:errcheck // It fails harmlessly after a commit.
	for _, statement := range statements {
		if _, err := tx.ExecContext(ctx, statement); err != nil {
			return fmt.Errorf("%w, in: %.300s", err, statement)
		}
	}
	return tx.Commit()
}
