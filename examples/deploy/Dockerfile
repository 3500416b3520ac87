# From the project's root: docker build -f examples/deploy/Dockerfile -t gimlet .
FROM node:22-bookworm AS build
WORKDIR /source
COPY . .
RUN npm ci && npm pack --pack-destination /tmp
WORKDIR /app
RUN echo '{"allowScripts": {"better-sqlite3": true}}' > package.json
# After the package come its optional parts. Drop those that you do not use.
RUN npm install /tmp/gimlet-api-*.tgz @prisma/adapter-mariadb@7.10 mariadb@3 stripe@23 @sentry/node-core@10

FROM node:22-bookworm-slim
COPY --from=build /app /app
RUN install -d -o node -g node /data
ENV NODE_ENV=production HOST=0.0.0.0 GIMLET_DATA_DIR=/data PATH=/app/node_modules/.bin:$PATH
USER node
WORKDIR /data
VOLUME /data
EXPOSE 8080
HEALTHCHECK CMD ["node", "-e", "fetch('http://127.0.0.1:8080/readyz').then(({ ok }) => process.exit(ok ? 0 : 1))"]
CMD ["gimlet", "serve"]
