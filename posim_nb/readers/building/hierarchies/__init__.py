"""Parents, paths, levels, trees and graphs into orders."""
