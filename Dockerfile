FROM node:22-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build

FROM build AS pruned
RUN npm prune --omit=dev --ignore-scripts

# The federation example runs from source, with development dependencies.
FROM build AS gateway
USER node
EXPOSE 4100
ENTRYPOINT ["node", "--import", "tsx", "examples/federation/start.ts"]

FROM node:22-bookworm-slim AS scenetrace
ENV NODE_ENV=production SCENETRACE_HOST=0.0.0.0 SCENETRACE_PORT=4000 SCENETRACE_STORE=/data/graph.db
WORKDIR /app
COPY --from=pruned /app/package.json ./
COPY --from=pruned /app/node_modules node_modules
COPY --from=pruned /app/dist dist
# Open to any user id, since the container has to run as one that can read the projects.
RUN mkdir -m 1777 /data
USER node
WORKDIR /data
VOLUME /data
EXPOSE 4000
# The server listens only after the first index, which can be long.
HEALTHCHECK --interval=10s --timeout=5s --start-period=1h \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.SCENETRACE_PORT}/ready`).then((r) => process.exit(r.ok ? 0 : 1), () => process.exit(1))"]
ENTRYPOINT ["node", "/app/dist/cli/main.js"]
CMD ["serve"]
