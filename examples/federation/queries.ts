/** From scenetrace into the tracking subgraph. */
export const SHOTS_THAT_BREAK = `# Which shots, and whose, break if this texture changes?
query ShotsThatBreak($texture: String = "wood_planks.png") {
  impact(path: $texture) {
    nodes {
      file {
        ... on Scene {
          name
          shots {
            code
            artist {
              name
            }
          }
        }
      }
    }
  }
}
`;

/** From the tracking subgraph into scenetrace. */
export const FILES_A_SHOT_LACKS = `# Which files does this shot lack, at any depth?
query FilesAShotLacks($shot: String = "sh030") {
  shot(code: $shot) {
    artist {
      name
    }
    scene {
      dependencies(exists: false) {
        nodes {
          file {
            name
          }
        }
      }
    }
  }
}
`;

/** Exact to the object: a shot that takes only the sign's post is left out. */
export const SHOTS_THAT_SHOW = `# Which shots show this texture, and on which objects?
query ShotsThatShow($texture: String = "sign_paint.png") {
  impact(path: $texture, shownOnly: true) {
    nodes {
      file {
        ... on Scene {
          shots {
            code
          }
        }
      }
      shownOn {
        nodes {
          object {
            name
          }
          material {
            name
          }
        }
      }
    }
  }
}
`;
