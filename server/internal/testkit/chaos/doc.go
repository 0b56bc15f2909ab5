// Package chaos holds only tests, which break things under the real binary.
package chaos
