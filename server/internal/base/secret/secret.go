// Package secret holds the installation's key, and makes random tokens.
package secret

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/hkdf"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base32"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"
)

// Key encrypts stored secrets and signs values. Each use has its own derived key.
type Key struct {
	aead cipher.AEAD
	mac  []byte
}

const minLength = 32

// Generate returns the text of a new key.
func Generate() string {
	raw := make([]byte, 32)
	rand.Read(raw)
	return hex.EncodeToString(raw)
}

// Parse derives a Key from its text.
func Parse(text string) (*Key, error) {
	text = strings.TrimSpace(text)
	if len(text) < minLength {
		return nil, fmt.Errorf("a secret key needs at least %d characters; make one with `openssl rand -hex 32`", minLength)
	}
	derived, err := hkdf.Key(sha256.New, []byte(text), nil, "stagedoor keys", 64)
	if err != nil {
		return nil, err
	}
	block, err := aes.NewCipher(derived[:32])
	if err != nil {
		return nil, err
	}
	aead, err := cipher.NewGCMWithRandomNonce(block)
	return &Key{aead: aead, mac: derived[32:]}, err
}

// Sign returns 160 bits of HMAC over the parts, in lower-case base32. The first part names the purpose.
func (k *Key) Sign(parts ...string) string {
	mac := hmac.New(sha256.New, k.mac)
	for _, part := range parts {
		mac.Write([]byte(strconv.Itoa(len(part)) + ":" + part))
	}
	return strings.ToLower(base32.StdEncoding.EncodeToString(mac.Sum(nil)[:20]))
}

// Fingerprint identifies the key without revealing it.
func (k *Key) Fingerprint() string { return k.Sign("fingerprint") }

// Seal encrypts text with AES-256-GCM, bound to the place where it is stored.
func (k *Key) Seal(place, text string) string {
	return base64.RawStdEncoding.EncodeToString(k.aead.Seal(nil, nil, []byte(text), []byte(place))) //nolint:gosec // This AEAD picks its own random nonce.
}

// Open reverses Seal.
func (k *Key) Open(place, sealed string) (string, error) {
	raw, err := base64.RawStdEncoding.DecodeString(sealed)
	if err == nil {
		raw, err = k.aead.Open(nil, nil, raw, []byte(place))
	}
	if err != nil {
		return "", fmt.Errorf("decrypting a stored secret: %w", err)
	}
	return string(raw), nil
}
